package io.threadload.core.internal.kind;

import io.threadload.RejectedItemException;
import io.threadload.ShutdownReport;
import io.threadload.Undelivered;
import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.ShutdownResult;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.core.internal.outcome.UndeliveredItem;
import io.threadload.core.internal.settings.Values;
import io.threadload.spi.CallWrapper;
import io.threadload.spi.Inbox;
import io.threadload.spi.Receipt;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The pool behind a transport, which runs the application's handlers. It never drops: {@code overflow} is the outbox's. */
final class LocalPool implements Inbox {
    private final Engine engine;
    private final boolean traced;
    private final AtomicLong unreadable = new AtomicLong();
    private final AtomicLong kept = new AtomicLong();
    private final Queue<Object> left = new ConcurrentLinkedQueue<>();

    LocalPool(PoolSpec whole, Optional<CallWrapper> wrapper) {
        UnaryOperator<Call> wrap = call -> wrapper.isEmpty() ? call : new WrappedCall(call, wrapper.get());
        engine = new Engine(whole.withoutTransactions(), null, wrap);
        traced = whole.contexts() != null;
    }

    static Receipt receiptOf(Object entry) {
        return ((ReceiptCallback) Objects.requireNonNull(Envelope.callbackOf(entry))).receipt;
    }

    Engine engine() {
        return engine;
    }

    @Override
    public boolean offer(@Nullable Object key, Object item, Receipt receipt, Duration timeout)
            throws InterruptedException {
        ItemCallback callback = new ReceiptCallback(Objects.requireNonNull(receipt, "receipt"));
        BooleanSupplier publish = () -> engine.producer().tryPublish(key, item, callback, Values.nanos(timeout));
        try {
            return traced ? TraceHeaders.within(receipt.traceHeaders(), publish) : publish.getAsBoolean();
        } catch (RejectedItemException e) {
            // The caller would only ask again at once. If the refusal was for an interrupt, this throws.
            TimeUnit.NANOSECONDS.sleep(Values.nanos(timeout));
            return false;
        }
    }

    @Override
    public void unreadable(Object message, Throwable cause, Receipt receipt) {
        Undelivered undelivered =
                new UndeliveredItem(engine.settings().name(), message, Undelivered.Reason.FAILED, cause);
        unreadable.incrementAndGet();
        if (!receipt.missed(undelivered)) {
            report(undelivered);
        }
    }

    @Override
    public int room() {
        return engine.settings().capacity() - engine.size();
    }

    @Override
    public boolean canHandle() {
        return engine.canHandle();
    }

    @Override
    public boolean isKeyFull(Object key) {
        return engine.isKeyFull(key);
    }

    @Override
    public void purge() {
        engine.purge();
    }

    @Override
    public boolean isDraining() {
        return engine.isShutDown();
    }

    @Override
    public void report(Undelivered undelivered) {
        engine.recorder().report(undelivered);
    }

    /** Messages that failed without ever entering the engine. */
    long unreadableCount() {
        return unreadable.get();
    }

    /** Items that the engine counts as left at shutdown, but that the transport keeps for later. */
    long keptCount() {
        return kept.get();
    }

    ShutdownReport<Object> shutdownReport() {
        ShutdownReport<Object> whole = engine.shutdown().report();
        return new ShutdownResult<>(List.copyOf(left), whole.stillRunning(), whole.isComplete());
    }

    /** A receipt is not told when its item is handed back, because it has asked for that itself. */
    private final class ReceiptCallback implements ItemCallback {
        private final Receipt receipt;

        ReceiptCallback(Receipt receipt) {
            this.receipt = receipt;
        }

        @Override
        public boolean isWanted() {
            return receipt.isWanted();
        }

        @Override
        public int earlierAttempts() {
            return receipt.earlierAttempts();
        }

        @Override
        public boolean retryElsewhere(Duration pause, Throwable cause) {
            return receipt.retryLater(pause, cause);
        }

        @Override
        public void handled() {
            receipt.handled();
        }

        @Override
        public boolean missed(Undelivered undelivered) {
            boolean takenCareOf = receipt.missed(undelivered);
            if (undelivered.reason() == Undelivered.Reason.SHUT_DOWN && takenCareOf) {
                kept.incrementAndGet();
            } else if (undelivered.reason() == Undelivered.Reason.SHUT_DOWN) {
                left.add(undelivered.item());
            }
            return takenCareOf;
        }
    }
}
