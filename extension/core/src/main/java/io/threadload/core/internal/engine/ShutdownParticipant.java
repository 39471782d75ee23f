package io.threadload.core.internal.engine;

import java.time.Duration;

/** The steps of a shutdown, in the order in which it takes them. Any may be repeated. Times are {@code nanoTime} values. */
public interface ShutdownParticipant {
    Duration shutdownTimeout();

    /** From now on this participant's threads may publish to whatever else is draining. */
    void prepare(long deadline);

    /** Refuses external publishers. */
    default void beginDraining() {}

    /** A count that grows whenever this participant takes on work. */
    long accepted();

    /** Waits until nothing is left that this participant can still do. */
    boolean awaitQuiescence(long deadline);

    /** Has the workers stop their handlers, and start them again only if another item comes. */
    default void requestHandlerStop() {}

    default boolean awaitHandlersStopped(long deadline) {
        return true;
    }

    /** Refuses everyone. The workers exit when the queue is empty. */
    void close();

    /** Refuses everyone and interrupts the workers, which take nothing more. */
    void abort();

    boolean awaitExit(long deadline);

    /** Reports what is left, and releases all that the participant holds. It comes last, after a close or an abort. */
    void terminate();
}
