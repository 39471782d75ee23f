package io.threadload.core.internal.kind;

import io.threadload.RejectedItemException;
import io.threadload.core.internal.outcome.FutureCallback;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.spi.TransactionContext;
import io.threadload.spi.TransactionContext.Status;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The facade of a transport that sends on the publisher's thread. Its medium has no bound, so there is always room. */
final class DirectFacade<T> extends TransportFacade<T> {
    private final Outbox<?> outbox;
    private final DirectSender<?> sender;
    private final Supplier<Optional<TransactionContext>> transactions;

    DirectFacade(
            TransportPool<?> pool,
            Outbox<?> outbox,
            DirectSender<?> sender,
            Supplier<Optional<TransactionContext>> transactions) {
        super(pool, outbox);
        this.outbox = outbox;
        this.sender = sender;
        this.transactions = transactions;
    }

    @Override
    protected CompletionStage<Void> track(@Nullable Object key, Object item) {
        engine.producer().beforeBlocking();
        return sender.send(key, item);
    }

    @Override
    protected void accept(@Nullable Object key, Object item, @Nullable FutureCallback future) {
        var unused = track(key, item);
    }

    @Override
    protected boolean offer(@Nullable Object key, Object item, long timeoutNanos) {
        accept(key, item, null);
        return true;
    }

    /** The caller must not wait for the medium, so the sending thread does. But a transaction is bound to its thread. */
    @Override
    protected CompletionStage<Void> acceptAsync(@Nullable Object key, Object item) {
        String pool = engine.settings().name();
        AsyncSend stage = new AsyncSend(pool);
        Status status = transactions.get().map(TransactionContext::status).orElse(Status.NONE);
        try {
            if (status == Status.ACTIVE || status == Status.ROLLBACK_ONLY) {
                accept(key, item, null);
                stage.handled();
            } else {
                ItemCallback message = outbox.encode(key, item, stage);
                if (!engine.producer().tryPublish(null, message, message, 0)) {
                    throw new RejectedItemException(pool, RejectedItemException.Reason.FULL);
                }
            }
        } catch (RejectedItemException e) {
            stage.completeExceptionally(e);
        }
        return stage;
    }

    @Override
    public void publishAll(Collection<? extends T> items) {
        engine.producer().beforeBlocking();
        sender.sendAll(items);
    }
}
