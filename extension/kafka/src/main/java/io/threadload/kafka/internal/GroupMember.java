package io.threadload.kafka.internal;

import io.threadload.spi.Inbox;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.RetriableException;

/**
 * One consumer, from joining the group until it is closed. One thread at a time uses it, and the rebalance callbacks run
 * inside that thread's poll. Any thread may ask for the lag and the health.
 *
 * <p>While {@link PolledRecords} has no room, the partitions are paused and polling goes on, so that the group sees a live
 * member.
 */
final class GroupMember implements ConsumerRebalanceListener {
    static final Duration LONG_POLL = Duration.ofMillis(100);
    static final Duration SHORT_POLL = Duration.ofMillis(10);

    private static final Duration LOOK_UP = Duration.ofSeconds(1);

    private final KafkaSettings settings;
    private final GroupProgress progress;
    private final Consumer<byte[], byte[]> consumer;
    private final BrokerConnection connection;
    private final DeadLetters deadLetters;
    private final PolledRecords polled;
    private final Assignment assignment;
    private final Commits commits;
    private final Lag lag;
    private Deadline nextProgressLookUp = Deadline.after(Duration.ZERO);
    private Deadline nextTopicLookUp = Deadline.after(Duration.ZERO);
    private Optional<Deadline> closing = Optional.empty();
    private boolean subscribed;
    private volatile boolean topicMissing;

    /** What a {@link Revocation} works with. */
    record Context(
            KafkaSettings settings,
            Consumer<byte[], byte[]> consumer,
            Assignment assignment,
            PolledRecords polled,
            DeadLetters deadLetters,
            Commits commits) {}

    /** Nothing may throw once the consumer is open, or its threads would be left behind. */
    GroupMember(
            KafkaSettings settings, RecordFormat format, Inbox inbox, DeadLetters deadLetters, GroupProgress progress) {
        this.settings = settings;
        this.deadLetters = deadLetters;
        this.progress = progress;
        consumer = Consumers.open(settings.consumer());
        connection = new BrokerConnection(consumer::metrics, "consumer-metrics");
        polled = new PolledRecords(format, inbox, deadLetters, connection);
        assignment = new Assignment(polled);
        commits = new Commits(consumer, settings);
        lag = new Lag(consumer, assignment.all());
    }

    /** Offers, commits and polls for a moment. After an exception other than an interrupt, call only {@link #leave}. */
    void poll() throws InterruptedException {
        if (!subscribed) {
            consumer.subscribe(List.of(settings.topic()), this);
            subscribed = true;
        }
        polled.offer(LONG_POLL);
        deadLetters.advance();
        commits.periodicAsync(assignment.all());
        assignment.poll(consumer, pollTimeout());
        if (!connection.isDown()) {
            lag.refresh();
            lookUpProgress();
            lookUpTopic();
        }
    }

    private Duration pollTimeout() {
        if (polled.canOffer()) {
            return Duration.ZERO;
        }
        return polled.wantsMore() && !deadLetters.isSending() ? LONG_POLL : SHORT_POLL;
    }

    private void lookUpProgress() {
        Set<TopicPartition> awaited = progress.awaited();
        if (!awaited.isEmpty() && nextProgressLookUp.hasPassed()) {
            try {
                progress.saw(consumer.committed(awaited, LOOK_UP));
            } catch (RetriableException e) {
                // The next poll asks again.
            }
            nextProgressLookUp = Deadline.after(LONG_POLL.dividedBy(2));
        }
    }

    /** The client answers from its cache as long as the topic exists. */
    private void lookUpTopic() {
        if (nextTopicLookUp.hasPassed()) {
            try {
                topicMissing = consumer.partitionsFor(settings.topic(), LOOK_UP).isEmpty();
            } catch (RetriableException e) {
                // The last answer stands.
            }
            nextTopicLookUp = Deadline.after(LOOK_UP);
        }
    }

    boolean hasJoined() {
        return consumer.groupMetadata().generationId() > 0;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
        assigned.forEach(assignment::add);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        try {
            Revocation revocation =
                    new Revocation(new Context(settings, consumer, assignment, polled, deadLetters, commits), revoked);
            closing.ifPresentOrElse(revocation::commit, revocation::finish);
        } finally {
            assignment.remove(revoked);
        }
    }

    /** They may have another owner already, so there is nothing to wait for and nothing to commit. */
    @Override
    public void onPartitionsLost(Collection<TopicPartition> lost) {
        assignment.remove(lost);
        if (settings.retries()) {
            // A record that waits for its retry would hold back its key when the partition returns.
            polled.purge();
        }
    }

    long lag() {
        return lag.get();
    }

    Optional<String> healthProblem() {
        if (connection.isDown()) {
            return Optional.of(BrokerConnection.DOWN + " for reading");
        }
        return topicMissing
                ? Optional.of(TopicProducer.missing(settings.topic()))
                : polled.healthProblem().or(commits::healthProblem);
    }

    /** Gives the partitions up as in a rebalance, and closes the consumer. */
    void leave(Throwable failure) {
        Set<TopicPartition> owned = Set.copyOf(assignment.all().keySet());
        try {
            if (failure instanceof FencedInstanceIdException) {
                onPartitionsLost(owned);
            } else {
                onPartitionsRevoked(owned);
            }
        } finally {
            Consumers.close(consumer, LOOK_UP);
        }
    }

    /** Commits what is finished and leaves the group. The local pool has ended. */
    void close(Deadline deadline) {
        closing = Optional.of(deadline);
        try {
            while (!commits.last(assignment.all(), deadline.left()) && !deadline.hasPassed()) {
                assignment.poll(consumer, SHORT_POLL);
            }
        } finally {
            Consumers.close(consumer, deadline.left());
        }
    }
}
