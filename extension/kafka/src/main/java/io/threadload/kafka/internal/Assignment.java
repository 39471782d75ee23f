package io.threadload.kafka.internal;

import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** The partitions that one consumer owns. The receiving thread changes it, and any may read {@link #all}. */
final class Assignment {
    private final Map<TopicPartition, Partition> partitions = new ConcurrentHashMap<>();
    private final PolledRecords polled;

    Assignment(PolledRecords polled) {
        this.polled = polled;
    }

    Map<TopicPartition, Partition> all() {
        return Collections.unmodifiableMap(partitions);
    }

    Map<TopicPartition, Partition> among(Collection<TopicPartition> names) {
        Map<TopicPartition, Partition> owned = new HashMap<>(partitions);
        owned.keySet().retainAll(Set.copyOf(names));
        return owned;
    }

    Map<TopicPartition, Partition> without(Collection<TopicPartition> names) {
        Map<TopicPartition, Partition> others = new HashMap<>(partitions);
        names.forEach(others::remove);
        return others;
    }

    Partition add(TopicPartition name) {
        return partitions.computeIfAbsent(name, added -> new Partition());
    }

    /** No try of their records begins after this. */
    void remove(Collection<TopicPartition> names) {
        Map<TopicPartition, Partition> gone = among(names);
        polled.withdraw(gone.values());
        gone.keySet().forEach(partitions::remove);
    }

    /**
     * Polls, with the partitions paused that {@link PolledRecords} has no room for. If this throws, the consumer's position
     * may be past records that were never claimed, so it must not be polled again.
     */
    void poll(Consumer<byte[], byte[]> consumer, Duration timeout) {
        pauseWhatHasNoRoom(consumer);
        ConsumerRecords<byte[], byte[]> records = consumer.poll(timeout);
        for (TopicPartition name : records.partitions()) {
            Partition partition = add(name);
            records.records(name).forEach(record -> polled.add(record, partition));
        }
        for (TopicPartition name : consumer.assignment()) {
            Partition partition = partitions.get(name);
            try {
                if (partition != null) {
                    partition.polledUpTo(consumer.position(name, Duration.ZERO));
                }
            } catch (TimeoutException e) {
                // It has no position yet; a later poll brings it.
            }
        }
    }

    /** Some consumers ask their own thread for each change, so only changes are made. */
    private void pauseWhatHasNoRoom(Consumer<byte[], byte[]> consumer) {
        Set<TopicPartition> paused = consumer.paused();
        Set<TopicPartition> full = new HashSet<>(consumer.assignment());
        if (polled.wantsMore()) {
            full.removeIf(name -> Optional.ofNullable(partitions.get(name))
                    .filter(polled::isFull)
                    .isEmpty());
        }
        if (!paused.containsAll(full)) {
            consumer.pause(full);
        }
        if (!full.containsAll(paused)) {
            consumer.resume(paused.stream().filter(name -> !full.contains(name)).toList());
        }
    }
}
