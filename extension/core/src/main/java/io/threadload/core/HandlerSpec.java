package io.threadload.core;

import io.threadload.Handler;
import io.threadload.Worker;
import io.threadload.core.internal.container.async.AsyncResults;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.lang.invoke.MethodType;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A handler with more to say than a lambda can: state for each worker, a priority, or a narrower item type. Immutable.
 *
 * @param <T> the item type of the pools that it fits
 */
public final class HandlerSpec<T> {
    private final Supplier<? extends Handler<?>> factory;
    private final @Nullable Class<?> onlyType;
    private final int priority;

    /**
     * Makes a worker's state, on that worker's thread.
     *
     * @param <S> the state
     */
    @FunctionalInterface
    public interface Opener<S> {
        /** Runs as init. */
        S open(Worker worker) throws Exception;
    }

    /**
     * Handles an item with a worker's state, on that worker's thread.
     *
     * @param <T> the item type
     * @param <S> the state
     */
    @FunctionalInterface
    public interface Step<T, S> {
        /** Runs as exec. */
        void exec(T item, S state) throws Exception;
    }

    /**
     * Lets go of a worker's state, on that worker's thread.
     *
     * @param <S> the state
     */
    @FunctionalInterface
    public interface Closer<S> {
        /** Runs as stop. */
        void close(S state) throws Exception;
    }

    private HandlerSpec(Supplier<? extends Handler<?>> factory, @Nullable Class<?> onlyType, int priority) {
        this.factory = Objects.requireNonNull(factory, "factory");
        this.onlyType = onlyType;
        this.priority = priority;
    }

    /** A handler that all workers share. */
    public static <T> HandlerSpec<T> of(Handler<? super T> handler) {
        Objects.requireNonNull(handler, "handler");
        return perWorker(() -> handler);
    }

    /**
     * A shared handler whose call ends with the stage that it returns. The worker waits for that: a failed stage is a failed
     * call, and an interrupt, such as that of {@code call-timeout}, cancels the stage.
     */
    public static <T> HandlerSpec<T> async(Function<? super T, ? extends CompletionStage<?>> handler) {
        Objects.requireNonNull(handler, "handler");
        return of(item -> {
            try {
                AsyncResults.awaitStage(Objects.requireNonNull(handler.apply(item), "The handler returned no stage"));
            } catch (Exception | Error e) {
                throw e;
            } catch (Throwable e) {
                throw new ExecutionException(e);
            }
        });
    }

    /** A handler of which each worker makes its own, once, on its own thread. */
    public static <T> HandlerSpec<T> perWorker(Supplier<? extends Handler<? super T>> handlers) {
        return new HandlerSpec<>(handlers, null, HandlerDefinition.DEFAULT_PRIORITY);
    }

    /** A handler whose state each worker opens at init and closes at stop. */
    public static <T, S> HandlerSpec<T> stateful(Opener<S> init, Step<T, S> exec, Closer<S> stop) {
        Objects.requireNonNull(init, "init");
        Objects.requireNonNull(exec, "exec");
        Objects.requireNonNull(stop, "stop");
        return perWorker(() -> new Stateful<>(init, exec, stop));
    }

    /** A handler that gets only the items of one subtype. It cannot take batches. */
    public static <T, U extends T> HandlerSpec<T> only(Class<U> type, HandlerSpec<U> handler) {
        return new HandlerSpec<>(handler.factory, Objects.requireNonNull(type, "type"), handler.priority);
    }

    /** A copy that runs before handlers with a larger number. The default is 2500, as for a CDI observer. */
    public HandlerSpec<T> priority(int priority) {
        return new HandlerSpec<>(factory, onlyType, priority);
    }

    HandlerDefinition forItems(String label, Class<?> itemType) {
        return new HandlerDefinition(label, boxed(onlyType == null ? itemType : onlyType), false, priority, factory);
    }

    HandlerDefinition forBatches(String label, Class<?> itemType) {
        if (onlyType != null) {
            throw new IllegalArgumentException("A batch handler cannot be narrowed to " + onlyType.getName());
        }
        return new HandlerDefinition(label, boxed(itemType), true, priority, factory);
    }

    private static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    private static final class Stateful<T, S> implements Handler<T> {
        private final Opener<S> opener;
        private final Step<T, S> step;
        private final Closer<S> closer;

        @SuppressWarnings("NullAway.Init") // Init comes before each exec and stop.
        private S state;

        Stateful(Opener<S> opener, Step<T, S> step, Closer<S> closer) {
            this.opener = opener;
            this.step = step;
            this.closer = closer;
        }

        @Override
        public void init(Worker worker) throws Exception {
            state = opener.open(worker);
        }

        @Override
        public void exec(T item) throws Exception {
            step.exec(item, state);
        }

        @Override
        public void stop(Worker worker) throws Exception {
            closer.close(state);
        }
    }
}
