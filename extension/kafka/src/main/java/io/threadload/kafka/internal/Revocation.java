package io.threadload.kafka.internal;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Gives partitions up, on the receiving thread. The next owner starts only when {@link #finish} has returned, so a key is
 * never handled in two places.
 *
 * <p>The local pool first gets time to finish what it holds of them, which leaves nothing to repeat. After that only the
 * running calls are waited for. The partitions that stay are read and committed all the while.
 */
final class Revocation {
    private static final Duration STEP = Duration.ofMillis(10);
    private static final Duration BEFORE_INTERIM = Duration.ofMillis(200);
    private static final Duration BETWEEN_PURGES = Duration.ofMillis(100);
    private static final Duration LAST_COMMIT = Duration.ofSeconds(10);
    private static final Duration HURRIED_COMMIT = Duration.ofMillis(500);

    private final KafkaSettings settings;
    private final Consumer<byte[], byte[]> consumer;
    private final Assignment assignment;
    private final PolledRecords polled;
    private final DeadLetters deadLetters;
    private final Commits commits;
    private final Map<TopicPartition, Partition> leaving;
    private final Map<TopicPartition, Partition> staying;
    private final Deadline interimDue = Deadline.after(BEFORE_INTERIM);
    private Deadline purgeDue = Deadline.after(Duration.ZERO);
    private @Nullable InterimConsumer interim;
    private boolean readsStaying;

    Revocation(GroupMember.Context member, Collection<TopicPartition> revoked) {
        settings = member.settings();
        consumer = member.consumer();
        assignment = member.assignment();
        polled = member.polled();
        deadLetters = member.deadLetters();
        commits = member.commits();
        leaving = assignment.among(revoked);
        staying = assignment.without(revoked);
        readsStaying = !InterimConsumer.positionsOf(staying).isEmpty();
    }

    /** Waits for the local pool, and commits. */
    void finish() {
        Deadline limit = Deadline.after(settings.revocationLimit());
        try {
            polled.removeQueued(leaving.values());
            awaitPool(limit);
            commit(limit);
        } catch (InterruptedException | InterruptException e) {
            // Shutdown ran out of time. The client would keep the partitions if this threw.
            Thread.interrupted();
            polled.withdraw(leaving.values());
            commit(Deadline.after(HURRIED_COMMIT));
            Thread.currentThread().interrupt();
        }
    }

    /** Commits what is finished by now. */
    void commit(Deadline limit) {
        long repeats = leaving.values().stream()
                .mapToLong(Partition::finishedPastCommitPoint)
                .sum();
        if (repeats > 0) {
            settings.log()
                    .warn("ran out of time with unfinished records, so " + repeats
                            + " finished ones behind them will be"
                            + " delivered again: lower capacity, or raise shutdown-timeout");
        }
        if (!commits.last(leaving, limit.leftUpTo(LAST_COMMIT))) {
            settings.log()
                    .warn("could not commit " + leaving.keySet()
                            + " during a rebalance, so some handled records will be" + " delivered again");
        }
    }

    private void awaitPool(Deadline limit) throws InterruptedException {
        try {
            if (!awaitSettled(Deadline.after(settings.revocationGrace()))) {
                polled.withdraw(leaving.values());
                if (!awaitSettled(limit)) {
                    settings.log()
                            .warn("gives up a partition while a handler still has one of its records; raise"
                                    + " kafka.max.poll.interval.ms if calls can take this long");
                }
            }
        } finally {
            if (interim != null) {
                interim.handBack(staying, consumer);
            }
        }
    }

    private boolean awaitSettled(Deadline deadline) throws InterruptedException {
        for (Partition partition : leaving.values()) {
            while (!partition.awaitSettled(Duration.ZERO)) {
                if (deadline.hasPassed()) {
                    return false;
                }
                deadLetters.advance();
                purgeIfWithdrawn(partition);
                if (readsStaying) {
                    serveStaying(partition);
                } else if (polled.canOfferSetAside()) {
                    polled.offer(Duration.ZERO);
                } else {
                    partition.awaitSettled(STEP);
                }
            }
        }
        return true;
    }

    /** Once is not enough: a call that was running may fail later, and its record be deferred. */
    private void purgeIfWithdrawn(Partition partition) {
        if (partition.isWithdrawn() && purgeDue.hasPassed()) {
            polled.purge();
            purgeDue = Deadline.after(BETWEEN_PURGES);
        }
    }

    private void serveStaying(Partition awaited) throws InterruptedException {
        try {
            polled.offer(STEP);
            commits.periodicSync(staying);
            if (polled.wantsMore() && interimDue.hasPassed()) {
                if (interim == null) {
                    interim = new InterimConsumer(settings);
                    interim.resume(staying);
                }
                interim.poll(assignment, STEP);
            } else if (!polled.canOffer()) {
                awaited.awaitSettled(STEP);
            }
        } catch (InterruptException e) {
            throw e;
        } catch (RuntimeException e) {
            // A refused commit may mean that the group has gone on without this instance.
            readsStaying = false;
            settings.log()
                    .warn("reads no more until the rebalance is over: "
                            + settings.secrets().describe(e));
        }
    }
}
