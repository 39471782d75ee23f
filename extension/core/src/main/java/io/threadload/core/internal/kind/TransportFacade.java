package io.threadload.core.internal.kind;

import io.threadload.RejectedItemException;
import io.threadload.ShutdownReport;
import io.threadload.Stats;
import io.threadload.ThreadLoad;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.Publisher;
import io.threadload.core.internal.engine.Refusals;
import io.threadload.core.internal.outcome.FutureCallback;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.spi.Transport;
import io.threadload.spi.TransportOwner;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** {@link ThreadLoad} over a {@link TransportPool}. An item is encoded first, so one that cannot travel is never accepted. */
sealed class TransportFacade<T> extends Publisher<T> implements TransportOwner permits DirectFacade {
    private final TransportPool<?> pool;
    private final Outbox<?> outbox;

    TransportFacade(TransportPool<?> pool, Outbox<?> outbox) {
        super(outbox.engine());
        this.pool = pool;
        this.outbox = outbox;
    }

    @Override
    protected void accept(@Nullable Object key, Object item, @Nullable FutureCallback future) {
        enqueue(outbox.encode(key, item, future));
    }

    @Override
    protected boolean offer(@Nullable Object key, Object item, long timeoutNanos) {
        ItemCallback message = outbox.encode(key, item, null);
        return engine.producer().tryPublish(null, message, message, timeoutNanos);
    }

    @Override
    protected CompletionStage<Void> acceptAsync(@Nullable Object key, Object item) {
        ItemCallback message = outbox.encode(key, item, null);
        return engine.producer().publishAsync(null, message, message);
    }

    @Override
    public void publishAll(Collection<? extends T> items) {
        List<ItemCallback> messages =
                items.stream().map(item -> outbox.encode(null, item, null)).toList();
        for (int accepted = 0; accepted < messages.size(); accepted++) {
            try {
                enqueue(messages.get(accepted));
            } catch (RejectedItemException e) {
                throw Refusals.after(accepted, e);
            }
        }
    }

    /** The outbox needs no key: it has one worker, and so keeps the order of everything. */
    private void enqueue(ItemCallback message) {
        engine.producer().publish(null, message, message);
    }

    @Override
    public Transport<?> transport() {
        return pool.transport();
    }

    @Override
    public int size() {
        return pool.size();
    }

    @Override
    public Stats stats() {
        return pool.stats();
    }

    @Override
    public boolean awaitIdle(Duration timeout) {
        return pool.awaitIdle(timeout);
    }

    @Override
    public ShutdownReport<T> shutdown(Duration timeout) {
        return pool.shutdown(timeout);
    }

    @Override
    public ManagedPool owner() {
        return pool;
    }
}
