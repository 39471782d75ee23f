package io.threadload.kafka.internal;

import io.threadload.spi.Inbox;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The polled records that the local pool has not taken yet. Only the receiving thread uses it, but any may ask for the
 * health.
 *
 * <p>Records go to the pool in order. What the pool has taken is thus the start of each partition, with no gaps: once it
 * is finished, a commit covers exactly what was handled. Only the records of {@link HotKeys} are passed by later ones.
 */
final class PolledRecords {
    private static final Duration HOT_KEYS_TURN = Duration.ofMillis(10);

    private final RecordFormat format;
    private final Inbox inbox;
    private final DeadLetters deadLetters;
    private final BrokerConnection connection;
    private final HotKeys hotKeys;
    private final Queue<Delivery> queue = new ArrayDeque<>();
    private final Backoff reading = new Backoff(Duration.ofMillis(100), Duration.ofSeconds(5));
    private volatile @Nullable String readFailure;

    PolledRecords(RecordFormat format, Inbox inbox, DeadLetters deadLetters, BrokerConnection connection) {
        this.format = format;
        this.inbox = inbox;
        this.deadLetters = deadLetters;
        this.connection = connection;
        hotKeys = new HotKeys(inbox, format);
    }

    void add(ConsumerRecord<byte[], byte[]> record, Partition partition) {
        queue.add(new Delivery(record, partition, deadLetters));
    }

    /** Drops their records that no other has passed. The rest should still be handled, or those others would repeat. */
    void removeQueued(Collection<Partition> partitions) {
        Set<Partition> gone = Set.copyOf(partitions);
        queue.removeIf(delivery -> gone.contains(delivery.partition()));
        if (queue.isEmpty()) {
            readFailure = null;
        }
    }

    /** Drops all their records. No try of those in the local pool begins after this. */
    void withdraw(Collection<Partition> partitions) {
        partitions.forEach(Partition::withdraw);
        removeQueued(partitions);
        hotKeys.remove(Set.copyOf(partitions));
    }

    /** Frees the workers and the keys of withdrawn records that wait for a retry, or under a rate limit. */
    void purge() {
        inbox.purge();
    }

    /** Whether to poll for more records. Since it is only so when none are queued, the queue stays at one poll. */
    boolean wantsMore() {
        return queue.isEmpty() && !inbox.isDraining();
    }

    boolean isFull(Partition partition) {
        return hotKeys.isFull(partition);
    }

    boolean canOffer() {
        return (hasQueued() || !hotKeys.isEmpty()) && isOpen();
    }

    private boolean hasQueued() {
        return !queue.isEmpty() && !inbox.isDraining();
    }

    /** An instance that is cut off may have been replaced without hearing of it, so it takes on nothing new. */
    private boolean isOpen() {
        return reading.due().hasPassed() && !deadLetters.isFull() && !connection.isDown();
    }

    boolean canOfferSetAside() {
        return !hotKeys.isEmpty() && isOpen();
    }

    /** Hands records to the pool, and waits for room until the time is up. Those of hot keys always get a short turn. */
    void offer(Duration time) throws InterruptedException {
        Deadline end = Deadline.after(time);
        try {
            if (canOfferSetAside()) {
                hotKeys.offer();
                if (!hasQueued() || time.isZero()) {
                    hotKeys.offerAndWait(HOT_KEYS_TURN);
                    noteRead();
                }
            }
            while (hasQueued() && isOpen() && !end.hasPassed()) {
                Delivery next = queue.element();
                boolean taken = hotKeys.setAside(next) || next.offer(inbox, format, end.left());
                noteRead();
                if (!taken) {
                    return;
                }
                queue.remove();
            }
        } catch (DeserializerUnavailableException e) {
            readFailure = e.getMessage();
            reading.failed();
        }
    }

    private void noteRead() {
        readFailure = null;
        reading.reset();
    }

    Optional<String> healthProblem() {
        return Optional.ofNullable(readFailure);
    }
}
