package io.threadload.core.internal.kind;

import io.threadload.Handler;
import io.threadload.Undelivered;
import io.threadload.Worker;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.internal.worker.ThreadSource;
import io.threadload.spi.Transport;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The bounded queue before a transport, and a sliding window of unconfirmed messages.
 *
 * <p>The queue's one worker takes a permit of the window, sends a message, and appends it to {@code unconfirmed} without
 * waiting for the answer. The confirming thread takes the oldest, waits for its answer, records the outcome and returns
 * the permit. So futures and listeners run in publish order, and never on the transport's own threads. Whoever takes a
 * message out of {@code unconfirmed} records its outcome.
 */
final class Outbox<M> implements Handler<Object>, ThreadSource {
    private final Transport<M> transport;
    private final ThreadSource threads;
    private final Engine engine;
    private final OutcomeRecorder outcomes;
    private final Semaphore window;
    private final BlockingQueue<Sent> unconfirmed = new LinkedBlockingQueue<>();
    private final AtomicLong sent = new AtomicLong();
    private volatile CountDownLatch lastRecorded = new CountDownLatch(0);
    private volatile @Nullable Thread confirmer;
    private volatile boolean stopped;

    private record Sent(Envelope original, CompletableFuture<Outcome> answer, CountDownLatch recorded) {}

    Outbox(PoolSpec whole, Transport<M> transport) {
        this.transport = transport;
        threads = whole.threads();
        Settings settings = whole.settings()
                .with(Setting.THREADS, 1)
                .with(Setting.MAX_THREADS, 0)
                .withoutFailurePolicies();
        window = new Semaphore(Math.max(1, transport.maxUnconfirmed().orElse(settings.capacity())));
        outcomes = new OutcomeRecorder(settings.name(), whole.listener(), null);
        HandlerDefinition sender = new HandlerDefinition("its transport", Object.class, false, 0, () -> this);
        engine = new Engine(new PoolSpec(
                settings, List.of(sender), List.of(), List.of(), this, null, null, null, null, whole.transactions()));
    }

    Engine engine() {
        return engine;
    }

    /** The outcomes of the application's items. One counts as handled here when the transport has confirmed it. */
    OutcomeRecorder outcomes() {
        return outcomes;
    }

    long sent() {
        return sent.get();
    }

    /** Encodes the item on the publisher's thread. The result is both what to queue and its callback. */
    ItemCallback encode(@Nullable Object key, Object item, @Nullable ItemCallback future) {
        M message = transport.encode(key, Objects.requireNonNull(item, "item"));
        return new Queued<>(message, new Envelope(item, future, null, Envelope.UNTIMED), outcomes);
    }

    @Override
    public Thread newThread(String name, Runnable body) {
        return threads.newThread(name.replaceFirst("[0-9]+$", "send"), body);
    }

    /** A listener on the confirming thread must not wait for room, since only that thread opens the window. */
    @Override
    public boolean callerBlocksWorkers() {
        return Thread.currentThread().equals(confirmer);
    }

    @Override
    public void init(Worker worker) throws Exception {
        transport.connect();
    }

    @Override
    @SuppressWarnings("unchecked") // The queue holds only what encode has returned.
    public void exec(Object item) throws InterruptedException {
        Queued<M> queued = (Queued<M>) item;
        window.acquire();
        CompletableFuture<Outcome> answer = new CompletableFuture<>();
        try {
            var unused = transport.send(queued.message).whenComplete((done, e) -> answer.complete(outcomeOf(e)));
        } catch (Throwable e) {
            answer.complete(outcomeOf(e));
        }
        lastRecorded = new CountDownLatch(1);
        unconfirmed.add(new Sent(queued.original, answer, lastRecorded));
        sent.incrementAndGet();
        if (stopped) {
            abandonUnconfirmed();
        }
    }

    private Outcome outcomeOf(@Nullable Throwable failure) {
        if (failure == null) {
            return Outcome.HANDLED;
        }
        // A send that shutdown broke off has not failed: its item is left.
        boolean interrupted = failure instanceof InterruptedException
                || Thread.currentThread().isInterrupted();
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : null;
        return interrupted && engine.isShutDown() ? Outcome.LEFT : Outcome.failed(cause == null ? failure : cause);
    }

    /** The confirming thread's loop. An interrupt counts only after {@link #stopConfirming}. */
    void confirm() {
        confirmer = Thread.currentThread();
        Sent oldest = null;
        while (!stopped || oldest != null) {
            try {
                oldest = oldest == null ? unconfirmed.take() : oldest;
                record(oldest, stopped ? oldest.answer.getNow(Outcome.LEFT) : oldest.answer.get());
                oldest = null;
            } catch (InterruptedException | ExecutionException e) {
                // The loop looks at the flag again. An answer never fails: it carries the failure as its outcome.
            }
        }
    }

    private void record(Sent message, Outcome outcome) {
        outcomes.complete(message.original, outcome);
        window.release();
        message.recorded.countDown();
    }

    boolean awaitConfirmed(long nanos) throws InterruptedException {
        return lastRecorded.await(nanos, TimeUnit.NANOSECONDS);
    }

    void stopConfirming() {
        stopped = true;
        Thread thread = confirmer;
        if (thread != null) {
            thread.interrupt();
        }
    }

    /** Records what has no answer yet as left at shutdown. */
    void abandonUnconfirmed() {
        for (Sent message = unconfirmed.poll(); message != null; message = unconfirmed.poll()) {
            record(message, message.answer.getNow(Outcome.LEFT));
        }
    }

    /** The item of a send that ignored the interrupt. */
    List<Object> stillRunning() {
        return engine.shutdown().report().stillRunning().stream()
                .map(queued -> ((Queued<?>) queued).original.item())
                .toList();
    }

    /** An encoded item in the queue. It passes on the outcomes that come before sending; the answer gives the rest. */
    private record Queued<M>(M message, Envelope original, OutcomeRecorder outcomes) implements ItemCallback {
        @Override
        public boolean isWanted() {
            return Envelope.isWanted(original);
        }

        @Override
        public boolean missed(Undelivered undelivered) {
            outcomes.complete(
                    original,
                    switch (undelivered.reason()) {
                        case DROPPED -> Outcome.DROPPED;
                        case SHUT_DOWN -> Outcome.LEFT;
                        case FAILED, NO_HANDLER -> Outcome.failed(Objects.requireNonNull(undelivered.cause()));
                    });
            return true;
        }

        @Override
        public void handedBack() {
            outcomes.complete(original, Outcome.HANDED_BACK);
        }

        @Override
        public void abandoned() {
            Optional.ofNullable(original.callback()).ifPresent(ItemCallback::abandoned);
        }

        @Override
        public void rolledBack() {
            Optional.ofNullable(original.callback()).ifPresent(ItemCallback::rolledBack);
        }
    }
}
