package io.threadload.core.internal.kind;

import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.ShutdownParticipant;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.sync.Uninterruptibly;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A transport's plain threads, and their part in a shutdown. They run through the whole drain, which waits only for
 * unconfirmed messages. Closing asks them to stop, and an abort interrupts them as well.
 */
final class TransportThreads implements ShutdownParticipant {
    private final PoolSpec spec;
    private final Outbox<?> outbox;
    private final Consumer<ShutdownParticipant> afterFinish;
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final CountDownLatch stop = new CountDownLatch(1);
    private volatile long shutdownDeadline;

    TransportThreads(PoolSpec spec, Outbox<?> outbox, Consumer<ShutdownParticipant> afterFinish) {
        this.spec = spec;
        this.outbox = outbox;
        this.afterFinish = afterFinish;
    }

    /** Listeners run on these threads, so they may publish during a drain, as workers may. */
    void start(String role, Runnable loop) {
        Runnable body = () -> Origin.runAsInternal(outbox.engine()::isShutDown, loop);
        spec.threads().start(spec.settings().name(), role, body, threads::add);
    }

    boolean includesCaller() {
        return threads.contains(Thread.currentThread());
    }

    long nanosLeft() {
        return shutdownDeadline - System.nanoTime();
    }

    boolean isStopped() {
        return stop.getCount() == 0;
    }

    /** An interrupt only cuts the wait short. If it ended a loop, a stray one would stop the pool for good. */
    boolean awaitStop(long nanos) {
        try {
            return stop.await(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            return isStopped();
        }
    }

    @Override
    public Duration shutdownTimeout() {
        return spec.settings().get(Setting.SHUTDOWN_TIMEOUT);
    }

    @Override
    public void prepare(long deadline) {
        shutdownDeadline = deadline;
    }

    @Override
    public long accepted() {
        return outbox.sent();
    }

    @Override
    public boolean awaitQuiescence(long deadline) {
        return Uninterruptibly.await(deadline, outbox::awaitConfirmed);
    }

    @Override
    public void close() {
        stop.countDown();
        outbox.stopConfirming();
    }

    @Override
    public void abort() {
        close();
        threads.forEach(Thread::interrupt);
    }

    @Override
    public boolean awaitExit(long deadline) {
        return threads.stream()
                .allMatch(thread -> Uninterruptibly.await(deadline, nanos -> {
                    TimeUnit.NANOSECONDS.timedJoin(thread, nanos);
                    return !thread.isAlive();
                }));
    }

    @Override
    public void terminate() {
        outbox.abandonUnconfirmed();
        afterFinish.accept(this);
    }

    boolean haveEnded() {
        return threads.stream().noneMatch(Thread::isAlive);
    }
}
