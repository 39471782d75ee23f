package io.threadload.core.internal.engine;

import io.threadload.ShutdownReport;
import io.threadload.Stats;
import io.threadload.ThreadLoad;
import io.threadload.core.internal.outcome.FutureCallback;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.sync.WaitQueue;
import java.time.Duration;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** {@link ThreadLoad} over an {@link Engine}. */
public class Publisher<T> implements ThreadLoad<T>, Owned {
    protected final Engine engine;
    private final Producer producer;

    public Publisher(Engine engine) {
        this.engine = engine;
        this.producer = engine.producer();
    }

    @Override
    public T publish(T item) {
        accept(null, item, null);
        return item;
    }

    @Override
    public T publish(Object key, T item) {
        accept(checked(key), item, null);
        return item;
    }

    @Override
    public CompletionStage<Void> publishAsync(T item) {
        return acceptAsync(null, item);
    }

    @Override
    public CompletionStage<Void> publishAsync(Object key, T item) {
        return acceptAsync(checked(key), item);
    }

    @Override
    public void publishAll(Collection<? extends T> items) {
        producer.publishAll(items);
    }

    @Override
    public boolean tryPublish(T item) {
        return offer(null, item, 0);
    }

    @Override
    public boolean tryPublish(Object key, T item) {
        return offer(checked(key), item, 0);
    }

    @Override
    public boolean tryPublish(T item, Duration timeout) {
        return offer(null, item, Values.nanos(timeout));
    }

    @Override
    public boolean tryPublish(Object key, T item, Duration timeout) {
        return offer(checked(key), item, Values.nanos(timeout));
    }

    @Override
    public CompletionStage<Void> submit(T item) {
        return track(null, item);
    }

    @Override
    public CompletionStage<Void> submit(Object key, T item) {
        return track(checked(key), item);
    }

    protected CompletionStage<Void> track(@Nullable Object key, Object item) {
        FutureCallback callback = new FutureCallback(engine.settings().name(), new CompletableFuture<>());
        accept(key, item, callback);
        return callback.future();
    }

    /** Every single item comes through this method or one of the next two, so a subclass can change what is queued. */
    protected void accept(@Nullable Object key, Object item, @Nullable FutureCallback future) {
        producer.publish(key, item, future, WaitQueue.FOREVER);
    }

    protected boolean offer(@Nullable Object key, Object item, long timeoutNanos) {
        return producer.tryPublish(key, item, null, timeoutNanos);
    }

    protected CompletionStage<Void> acceptAsync(@Nullable Object key, Object item) {
        return producer.publishAsync(key, item, null);
    }

    private static Object checked(Object key) {
        return Objects.requireNonNull(key, "key");
    }

    @Override
    public int size() {
        return engine.size();
    }

    @Override
    public int remainingCapacity() {
        return engine.settings().capacity() - engine.size();
    }

    @Override
    public Stats stats() {
        return engine.stats();
    }

    @Override
    public boolean awaitIdle(Duration timeout) {
        return engine.awaitIdle(Values.nanos(timeout));
    }

    @Override
    public ShutdownReport<T> shutdown(Duration timeout) {
        return engine.shutdown().run(timeout);
    }

    @Override
    public void close() {
        shutdown(engine.shutdown().shutdownTimeout());
    }

    @Override
    public ManagedPool owner() {
        return engine;
    }

    @Override
    public String toString() {
        return "Thread Load pool '" + engine.settings().name() + "'";
    }
}
