package io.threadload.core.internal.worker;

import io.threadload.Batch;
import io.threadload.Handler;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A handler as the engine sees it, whether it came from annotations or from lambdas. A reader's or a loader's {@code exec}
 * gets a {@link StreamCall}.
 *
 * @param label names it in messages
 * @param itemType it gets the instances of this class; for a batch handler the element type, for a reader the stream type
 * @param batched whether {@code exec} gets a {@link Batch}
 * @param priority a smaller number runs earlier
 * @param factory makes one worker's instance, on that worker's thread; if it throws, that counts as a failed init
 * @param filter picks among the instances of {@code itemType}, by their type arguments; it never throws
 */
public record HandlerDefinition(
        String label,
        Class<?> itemType,
        boolean batched,
        int priority,
        Supplier<? extends Handler<?>> factory,
        @Nullable Predicate<Object> filter) {
    /** The priority of a handler that states none, which is also that of a CDI observer. */
    public static final int DEFAULT_PRIORITY = 2500;

    public HandlerDefinition(
            String label, Class<?> itemType, boolean batched, int priority, Supplier<? extends Handler<?>> factory) {
        this(label, itemType, batched, priority, factory, null);
    }

    public boolean accepts(Object item) {
        return itemType.isInstance(item) && (filter == null || filter.test(item));
    }

    /** A worker's copy of a handler that has something to release. */
    public interface Instance extends Handler<Object> {
        /** Runs once, on the worker's thread, after its last stop. */
        void destroy() throws Exception;
    }

    /** Makes one worker's copy. Whoever made the definition has checked its item type. */
    @SuppressWarnings("unchecked")
    public Handler<Object> newInstance() {
        return (Handler<Object>) Objects.requireNonNull(factory.get(), "handler");
    }

    public static void destroy(Handler<?> handler) throws Exception {
        if (handler instanceof Instance instance) {
            instance.destroy();
        }
    }

    /** A handler of every item, which all workers share. */
    public static HandlerDefinition of(String label, Handler<?> handler) {
        Objects.requireNonNull(handler, "handler");
        return new HandlerDefinition(label, Object.class, false, DEFAULT_PRIORITY, () -> handler);
    }
}
