package io.threadload.spi;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries one pool's items. Thread Load gives it one thread that sends and, unless {@code threads=0}, one that receives.
 * Both are interrupted when a shutdown runs out of time. Methods added later will have defaults.
 *
 * @param <M> an item as it travels
 */
public interface Transport<M> {
    /**
     * Turns an item into a message that later changes to the item do not affect. Publishers call it, several at once,
     * before the item is accepted. It must not wait.
     *
     * @throws IllegalArgumentException if the key or the item cannot travel; the publisher gets this
     */
    M encode(@Nullable Object key, Object item);

    /**
     * Runs once, on the thread that starts the pool, before the pool's own threads run. In a container, publishers may
     * have come earlier. Throw only for what no waiting can mend: it stops the start, and {@link #close} follows.
     */
    default void start() {}

    /**
     * Runs once when the application has started, so that it may use {@link PoolDefinition#resource}. In a container, the
     * pool may be at work by then. Throw only for what no waiting can mend: it stops the application.
     */
    default void verify() {}

    /**
     * Runs on the sending thread before its first message. If it throws, the pool is unhealthy, items wait in the
     * outbox, and it is tried again with back-off.
     */
    default void connect() throws Exception {}

    /**
     * Sends a message. The sending thread calls it in the order of publishing, and it may wait. It does not wait
     * for one message's confirmation before it sends the next, until {@link #maxUnconfirmed} are open. No further message
     * may come, so a transport that gathers messages must not wait long for more before it sends them.
     *
     * @return a stage that any thread completes once the message can no longer be lost with this pool; if it fails,
     *     or this method throws, the item is reported as undelivered
     */
    CompletionStage<?> send(M message) throws Exception;

    /**
     * Whether publishers call {@link #send} and {@link #sendAll} themselves, several at once, so that a message can be
     * part of their transaction. They get what those throw, and the item is accepted when the stage completes. Only
     * {@code publishAsync} then goes through the sending thread. It is asked once, before {@link #start}.
     */
    default boolean sendsOnPublisherThread() {
        return false;
    }

    /** Sends the messages of one {@code publishAll}, if {@link #sendsOnPublisherThread}. The default sends one by one. */
    default CompletionStage<?> sendAll(List<M> messages) throws Exception {
        CompletableFuture<?>[] sent = new CompletableFuture<?>[messages.size()];
        for (int i = 0; i < sent.length; i++) {
            sent[i] = send(messages.get(i)).toCompletableFuture();
        }
        return CompletableFuture.allOf(sent);
    }

    /**
     * How many messages may be sent but unconfirmed at a time, or empty for the pool's {@code capacity}. Their items stay
     * in memory meanwhile. It is asked once, before {@link #start}.
     */
    default OptionalInt maxUnconfirmed() {
        return OptionalInt.empty();
    }

    /**
     * Waits a moment for messages, and offers them to the inbox. The receiving thread calls it again and again until
     * the drain is over, so it should return within a fraction of a second. If it throws, that is logged, the pool is
     * unhealthy for a while, and it is called again after a pause.
     */
    void receive(Inbox inbox) throws Exception;

    /**
     * Work for a thread of its own, which no handler or listener can hold up, such as renewing a lease. It is repeated as
     * {@link #receive} is, and also with {@code threads=0}. It is asked once, before {@link #start}.
     */
    default Optional<Action> maintenance() {
        return Optional.empty();
    }

    /** What to put around each call of a handler. It is asked once, before {@link #start}. */
    default Optional<CallWrapper> callWrapper() {
        return Optional.empty();
    }

    /**
     * Waits until every message confirmed so far has been received and finished, here or elsewhere. Any thread may call
     * it, through {@code awaitIdle} on an instance that receives. The default is for a transport that cannot tell.
     *
     * @return false if the time ran out
     */
    default boolean awaitFinished(Duration timeout) throws InterruptedException {
        return true;
    }

    /**
     * The transport's health problem, as the pool's health check shows it, or empty if there is none. Any thread may call
     * it; it must not wait or throw.
     */
    default Optional<String> illness() {
        return Optional.empty();
    }

    /**
     * How many items the medium keeps for this instance to retry, after {@link Receipt#retryLater}. It adds to {@link
     * io.threadload.Stats#retrying}. Any thread may call it; it must not wait or throw.
     */
    default int retrying() {
        return 0;
    }

    /**
     * The time since the first failure of the oldest of those items, or zero if there is none. Past {@code stall-timeout}
     * it turns the pool's health down. Any thread may call it; it must not wait or throw.
     */
    default Duration longestRetry() {
        return Duration.ZERO;
    }

    /**
     * Gauges for the pool's metrics, by what follows {@code threadload.} in their name. It is asked once, perhaps before
     * {@link #connect}. Any thread may read the gauges, also after {@link #close}; they must not wait or throw.
     */
    default Map<String, LongSupplier> gauges() {
        return Map.of();
    }

    /**
     * Releases everything, within the timeout. The thread that shuts down calls it once, after the other threads have
     * ended and each {@link Receipt} has had its answer, apart from those whose calls ignore the interrupt. It
     * sees all that those threads wrote, and is called even if {@link #connect} never succeeded.
     */
    default void close(Duration timeout) throws Exception {}
}
