package io.threadload.core;

import io.threadload.Batch;
import io.threadload.Handler;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * A builder of a kind that has handlers. Each handler gets every item that matches it, in the order of their priorities.
 *
 * @param <T> the item type
 * @param <B> the builder itself
 */
public abstract sealed class HandlersBuilder<T, B extends HandlersBuilder<T, B>> extends Builder<B>
        permits LoadBuilder, StreamsBuilder {
    final Class<T> itemType;
    final List<HandlerDefinition> handlers = new ArrayList<>();

    HandlersBuilder(String name, Class<T> itemType) {
        super(name);
        this.itemType = Objects.requireNonNull(itemType, "itemType");
    }

    /** Adds a handler of every item. All workers share it. */
    public final B handler(Handler<? super T> handler) {
        return handler(HandlerSpec.of(handler));
    }

    /** Adds a handler with state, a priority or a narrower type. */
    public final B handler(HandlerSpec<? super T> handler) {
        handlers.add(handler.forItems("handler " + (handlers.size() + 1), itemType));
        return self();
    }

    /** Adds a handler of batches. All workers share it. */
    public final B batchHandler(Handler<Batch<T>> handler) {
        return batchHandler(HandlerSpec.of(handler));
    }

    /** Adds a handler of batches with state or a priority. */
    public final B batchHandler(HandlerSpec<Batch<T>> handler) {
        handlers.add(handler.forBatches("handler " + (handlers.size() + 1), itemType));
        return self();
    }

    /** Orders a priority queue by this comparator. Publishers call it, one at a time. */
    @SuppressWarnings("unchecked") // Only items of type T are published.
    public final B comparator(Comparator<? super T> comparator) {
        this.comparator = (Comparator<Object>) Objects.requireNonNull(comparator, "comparator");
        return self();
    }

    final void requireHandler(Settings settings, Mistakes mistakes) {
        if (handlers.isEmpty() && (settings.shape() == Shape.DISRUPTOR || settings.maxThreads() > 0)) {
            mistakes.error("'" + name + "' has no handler: add one"
                    + (settings.shape() == Shape.DISRUPTOR ? "" : ", or set threads=0"));
        }
    }
}
