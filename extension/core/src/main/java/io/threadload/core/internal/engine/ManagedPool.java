package io.threadload.core.internal.engine;

import io.threadload.BoundedExecutor;
import io.threadload.Stats;
import io.threadload.StreamsProcessor;
import io.threadload.ThreadLoad;
import io.threadload.Undelivered;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** A pool of any shape, as its owner sees it. It accepts items from the moment it is made. */
public interface ManagedPool {
    /** What the application uses: a {@link ThreadLoad}, a {@link BoundedExecutor} or a {@link StreamsProcessor}. */
    default Object facade() {
        return this;
    }

    /**
     * Starts the threads, without waiting for their init. Further calls do nothing.
     *
     * @throws IllegalStateException if a thread cannot be had; the caller then shuts the pool down
     */
    default void start() {
        engine().start();
    }

    /** Checks what needs the application's beans, once it has started. An exception stops the application. */
    default void verify() {}

    Stats stats();

    /** The engine whose workers handle the application's items. To pause or resize the pool is to do that to it. */
    Engine engine();

    /** Shows the tap every item that is reported as undelivered from now on. See {@link OutcomeRecorder#tap}. */
    default void tapUndelivered(Consumer<Undelivered> tap) {
        engine().recorder().tap(tap);
    }

    /** Why the pool is unhealthy, or empty if it is healthy. */
    default Optional<String> healthProblem() {
        return engine().healthProblem();
    }

    /** Further gauges of this kind, by the last part of their metric name. */
    default Map<String, LongSupplier> gauges() {
        return Map.of();
    }

    /** What a shutdown has to drain, upstream first. */
    default List<ShutdownParticipant> participants() {
        return List.of(engine().shutdown());
    }
}
