package io.threadload.core.internal.engine;

import io.threadload.ShutdownReport;
import io.threadload.core.internal.lifecycle.Lifecycle;
import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.lifecycle.WorkerHandle.Request;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.sync.BlockedThreads;
import io.threadload.core.internal.sync.Uninterruptibly;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import io.threadload.core.internal.worker.WorkerSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;

/**
 * One pool's steps in a shutdown: each moves its {@link Lifecycle} on, or waits for its workers. The {@link
 * ShutdownCoordinator} calls them in the order in which they stand here, and {@link #abort} only when time is up. Any thread
 * may call any step, and more than once.
 */
public final class PoolShutdown implements ShutdownParticipant {
    /** How long a shutdown waits for a publisher that has its place but has not stored its item. */
    private static final long LONGEST_PUT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** How often a shutdown looks whether a thread that it waits for is waiting for it. */
    private static final long BLOCKED_CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final PoolContext pool;
    private final Lifecycle lifecycle;
    private final WorkerGroup group;
    private final WorkerSet workers;
    private final InlineCalls inline;
    private final Backlog backlog;
    private final BlockedWork blocked;
    private volatile LongConsumer onPrepare = deadline -> {};
    private volatile Runnable onTerminate = () -> {};

    PoolShutdown(PoolContext pool, WorkerGroup group, InlineCalls inline, Backlog backlog) {
        this.pool = pool;
        this.lifecycle = pool.lifecycle();
        this.group = group;
        this.workers = group.workers;
        this.inline = inline;
        this.backlog = backlog;
        this.blocked = new BlockedWork(pool, workers, inline);
    }

    /** Sets what to do at the end of {@link #prepare}. It gets the deadline. */
    public void onPrepare(LongConsumer action) {
        onPrepare = action;
    }

    /** Sets what to do at the end of each {@link #terminate}. */
    public void onTerminate(Runnable action) {
        onTerminate = action;
    }

    /** Shuts down this pool alone. Its own worker cannot wait for that, so it only closes the pool. */
    public <T> ShutdownReport<T> run(Duration timeout) {
        if (group.isOwnThread()) {
            closeAfterBacklog();
        } else if (inline.depth() == 0 || lifecycle.state() != PoolState.TERMINATED) {
            ShutdownCoordinator.within(timeout, List.of(this));
        }
        return ShutdownResult.of(List.of(report()));
    }

    /** Like {@link #run}, but an interrupt of the caller ends the timeout at once. Its flag stays set. */
    public void runInterruptibly(Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        if (!group.isOwnThread()) {
            prepare(deadline);
            beginDraining();
            while (deadline - System.nanoTime() > 0 && !awaitBriefly(this::isQuiescent, deadline - System.nanoTime())) {
                if (Thread.currentThread().isInterrupted()) {
                    abort();
                    deadline = System.nanoTime();
                }
            }
        }
        run(Duration.ofNanos(deadline - System.nanoTime()));
    }

    @Override
    public Duration shutdownTimeout() {
        return pool.settings().get(Setting.SHUTDOWN_TIMEOUT);
    }

    @Override
    public void prepare(long deadline) {
        blocked.beginShutdown(deadline);
        lifecycle.moveTo(PoolState.PREPARING);
        onPrepare.accept(deadline);
    }

    @Override
    public void beginDraining() {
        lifecycle.moveTo(PoolState.DRAINING);
        backlog.refuseInadmissible();
    }

    @Override
    public long accepted() {
        return pool.capacity().accepted();
    }

    @Override
    public boolean awaitQuiescence(long deadline) {
        group.grow();
        return await(deadline, this::isQuiescent);
    }

    /** Whether waiting would bring nothing more: the pool is idle, or what is left can never be handled in time. */
    private boolean isQuiescent() {
        boolean backlogDone = backlog.isIdle() || backlog.isOwnThread();
        return blocked.checkStranded()
                || (backlogDone && pool.isIdle())
                || (workers.size() == 0 && !blocked.hasAwaitedListeners());
    }

    @Override
    public void requestHandlerStop() {
        workers.requestAll(Request.STOP_HANDLERS);
    }

    @Override
    public boolean awaitHandlersStopped(long deadline) {
        return await(deadline, () -> blocked.awaitedWorkers().noneMatch(worker -> worker.has(Request.STOP_HANDLERS)));
    }

    @Override
    public void close() {
        lifecycle.moveTo(PoolState.CLOSED);
        backlog.wake();
        if (workers.size() > 0 && blocked.wasStranded()) {
            abort();
            return;
        }
        group.grow();
        group.signalProgress();
        if (workers.size() == 0) {
            reportLeft();
        }
    }

    /** Like {@link #close}, but items of committed transactions that wait for room still get in. It does not wait. */
    public void closeAfterBacklog() {
        beginDraining();
        backlog.seal(this::close);
    }

    /** When this returns, no worker takes another entry. */
    @Override
    public void abort() {
        // An idle worker is spared the interrupt, which would only reach its stop methods.
        List<WorkerHandle> active = new ArrayList<>();
        lifecycle.moveTo(PoolState.ABORTED, () -> blocked.activeWorkers().forEach(active::add));
        active.forEach(worker -> Objects.requireNonNull(worker.thread).interrupt());
        backlog.interrupt();
        workers.awaitTakesUnderWay();
        group.stopTimers();
    }

    @Override
    public boolean awaitExit(long deadline) {
        if (!await(
                deadline,
                () -> lifecycle.isAtLeast(PoolState.CLOSED)
                        && blocked.awaitedWorkers().findAny().isEmpty())) {
            return false;
        }
        group.stopTimers();
        return Uninterruptibly.await(deadline, nanos -> workers.join(nanos, blocked.threads()));
    }

    @Override
    public void terminate() {
        reportLeft();
        long deadline = System.nanoTime() + LONGEST_PUT_NANOS;
        while (workers.size() == 0
                && blocked.threads().isEmpty()
                && !pool.isIdle()
                && deadline - System.nanoTime() > 0) {
            Backoff.pause();
            reportLeft();
        }
        workers.handles().forEach(blocked::abandon);
        pool.log().flush();
        onTerminate.run();
    }

    /** What has been left undone so far. */
    public ShutdownReport<Object> report() {
        List<Object> running =
                workers.heldEntries().stream().map(Envelope::itemOf).toList();
        return new ShutdownResult<>(pool.recorder().left(), running, workers.size() == 0);
    }

    /** Reports whatever is queued as left. Only for when no worker takes entries any more. */
    public void reportLeft() {
        lifecycle.moveTo(PoolState.TERMINATED);
        group.stopTimers();
        inline.forEach(pool.queue().removeAll(), entry -> pool.recorder().complete(entry, Outcome.LEFT));
        backlog.refuseInadmissible();
        group.signalProgress();
    }

    /** After an abort, the aborting thread reports the queued items. A worker does so only if it exits after TERMINATED. */
    void afterWorkerExit() {
        PoolState state = lifecycle.state();
        if (state == PoolState.TERMINATED
                || ((state == PoolState.CLOSED || state == PoolState.EXITING) && workers.size() == 0)) {
            reportLeft();
        }
    }

    /** Waits until the pool is closed and its threads have ended, as {@code ExecutorService.awaitTermination} does. */
    public boolean awaitTermination(long nanos) throws InterruptedException {
        long deadline = System.nanoTime() + nanos;
        boolean gone =
                pool.progress().await(null, () -> lifecycle.isAtLeast(PoolState.CLOSED) && workers.size() == 0, nanos);
        if (!gone && Thread.interrupted()) {
            throw new InterruptedException();
        }
        return gone && workers.join(deadline - System.nanoTime(), Set.of());
    }

    private boolean await(long deadline, BooleanSupplier condition) {
        return Uninterruptibly.await(deadline, nanos -> awaitBriefly(condition, nanos));
    }

    private boolean awaitBriefly(BooleanSupplier condition, long nanos) {
        boolean done = pool.progress().await(null, condition, Math.min(nanos, BLOCKED_CHECK_NANOS));
        if (!done && nanos >= BLOCKED_CHECK_NANOS) {
            blocked.find(BlockedThreads::waitsForShutdown);
        }
        return done;
    }
}
