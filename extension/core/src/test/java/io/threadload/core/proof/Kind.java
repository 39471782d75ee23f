package io.threadload.core.proof;

import io.threadload.BoundedExecutor;
import io.threadload.Handler;
import io.threadload.Output;
import io.threadload.Stats;
import io.threadload.StreamsProcessor;
import io.threadload.ThreadLoad;
import io.threadload.Undelivered;
import io.threadload.core.Builder;
import io.threadload.core.HandlerSpec;
import io.threadload.core.HandlersBuilder;
import io.threadload.core.ThreadLoads;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.ManagedPool;
import io.threadload.core.internal.engine.Owned;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.internal.executor.ExecutorFacade;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The four kinds behind one face, for tests of what they all promise. Each pool is named {@code test}. */
public enum Kind {
    POOL,
    DISRUPTOR,
    EXECUTOR,
    STREAMS;

    /**
     * Starts a pool of this kind.
     *
     * @param settings written as {@code "threads=1 capacity=4"}; with a {@code batch-size}, the handler gets batches
     * @param handlers makes one for each worker; an executor makes only one, and calls neither its init nor its stop
     */
    public Running start(String settings, Supplier<Handler<Object>> handlers, Consumer<Builder<?>> more) {
        Setup setup = new Setup(settings, handlers, more);
        return switch (this) {
            case POOL ->
                over(setup.withHandler(ThreadLoads.pool("test", Object.class)).start());
            case DISRUPTOR ->
                over(setup.withHandler(ThreadLoads.disruptor("test", Object.class))
                        .start());
            case EXECUTOR -> over(setup.apply(ThreadLoads.executor("test")).start(), handlers.get());
            case STREAMS ->
                over(setup.withHandler(ThreadLoads.streams("test", Source.class, Object.class))
                        .reader(Source::read)
                        .start());
        };
    }

    /** The item of a report, as it was published. */
    public static Object itemOf(Undelivered report) {
        return report.item() instanceof Task task ? task.item() : report.item();
    }

    static Engine engineOf(ManagedPool pool) {
        return pool instanceof ExecutorFacade executor ? executor.engine() : (Engine) pool;
    }

    private static Running over(ThreadLoad<Object> load) {
        return new Running(
                Owned.ownerOf(load),
                source -> source.items().forEachRemaining(item -> {
                    Object key = source.keys().apply(item);
                    if (key == null) {
                        load.publish(item);
                    } else {
                        load.publish(key, item);
                    }
                }));
    }

    private static Running over(BoundedExecutor executor, Handler<Object> handler) {
        return new Running(
                Owned.ownerOf(executor),
                source -> source.items().forEachRemaining(item -> executor.execute(new Task(item, handler))));
    }

    private static Running over(StreamsProcessor<Source> streams) {
        return new Running(Owned.ownerOf(streams), streams::add);
    }

    /** A started pool. A streams processor gets one stream for each call, so there it is a reader that waits for room. */
    public record Running(ManagedPool pool, Consumer<Source> intake) implements AutoCloseable, Owned {
        public void publish(Object... items) {
            publishEach(List.of(items).iterator(), item -> null);
        }

        /** There must be at least one item. The keys may be null. */
        public void publishEach(Iterator<?> items, Function<Object, Object> keys) {
            intake.accept(new Source(items, keys));
        }

        public Stats stats() {
            return pool.stats();
        }

        public boolean awaitIdle(Duration timeout) {
            return pool instanceof StreamsProcessor<?> streams
                    ? streams.awaitIdle(timeout)
                    : engineOf(pool).awaitIdle(timeout.toNanos());
        }

        public void shutdown(Duration timeout) {
            ShutdownCoordinator.within(timeout, pool.participants());
        }

        @Override
        public void close() {
            shutdown(Effort.TIME_LIMIT);
        }

        @Override
        public ManagedPool owner() {
            return pool;
        }
    }

    private record Setup(String settings, Supplier<Handler<Object>> handlers, Consumer<Builder<?>> more) {
        <B extends Builder<B>> B apply(B builder) {
            Pairs.forEach(settings, builder::set);
            more.accept(builder);
            return builder;
        }

        <B extends HandlersBuilder<Object, B>> B withHandler(B builder) {
            return settings.contains("batch-size")
                    ? apply(builder).batchHandler(HandlerSpec.perWorker(handlers))
                    : apply(builder).handler(HandlerSpec.perWorker(handlers));
        }
    }

    /** Items to publish, each with its key or null. */
    public record Source(Iterator<?> items, Function<Object, Object> keys) {
        private static final int PIECES_IN_TURN = 100;

        void read(Output<Object> output) {
            for (int i = 0; i < PIECES_IN_TURN && items.hasNext(); i++) {
                Object item = items.next();
                Object key = keys.apply(item);
                if (key == null) {
                    output.emit(item);
                } else {
                    output.emit(key, item);
                }
            }
            if (!items.hasNext()) {
                output.end();
            }
        }
    }

    private record Task(Object item, Handler<Object> handler) implements Runnable {
        @Override
        public void run() {
            try {
                handler.exec(item);
            } catch (RuntimeException e) {
                throw e;
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
        }
    }
}
