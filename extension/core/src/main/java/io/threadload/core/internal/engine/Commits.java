package io.threadload.core.internal.engine;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.threadload.RejectedItemException;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.transaction.ConnectionWait;
import io.threadload.core.internal.transaction.TransactionStatus;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives items the outcome of their transaction. After a commit there is no caller to refuse an item to, so each counts as
 * accepted, and is reported if it cannot be stored.
 *
 * <p>The completing thread stores what fits and adds the remainder to the {@link Backlog}; neither step waits. It then waits for
 * that remainder, which is what slows publishers down. But it may hold a connection that the handlers need, so it leaves its
 * items <em>unattended</em> whenever it could be the reason why no room comes.
 */
final class Commits {
    /** How often a waiting thread looks whether it should stop waiting. */
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    /** Shorter than the time after which common connection pools fail a request. */
    private static final long LONGEST_STANDSTILL_NANOS = TimeUnit.SECONDS.toNanos(3);

    /** An entry that a transaction has published. */
    record Item(@Nullable Object key, Object entry) {}

    private final PoolContext pool;
    private final WorkerGroup group;
    private final QueueWriter writer;
    private final Backlog backlog;
    private final InlineCalls inline;
    private final Refusals refusals;
    private final ConnectionWait connectionWait;
    private final AtomicInteger unattended = new AtomicInteger();

    Commits(
            PoolContext pool,
            WorkerGroup group,
            QueueWriter writer,
            Backlog backlog,
            InlineCalls inline,
            Refusals refusals) {
        this.pool = pool;
        this.group = group;
        this.writer = writer;
        this.backlog = backlog;
        this.inline = inline;
        this.refusals = refusals;
        this.connectionWait = new ConnectionWait(this::busyThreads, LOOK_NANOS);
    }

    /** How many items wait without their thread. The others are bounded by the number of publishers. */
    int unattended() {
        return unattended.get();
    }

    /** Whether the backlog may be unable to move while the caller waits for it. */
    boolean dependOnCaller() {
        return group.isOwnThread() || group.callerBlocksWorkers() || backlog.isOwnThread() || inline.depth() > 0;
    }

    /** Returns the wait for what did not fit. */
    Runnable complete(List<Item> items, TransactionStatus outcome) {
        if (outcome == TransactionStatus.COMMITTED) {
            int stored = 0;
            while (stored < items.size() && offer(items.get(stored))) {
                stored++;
            }
            return stored == items.size() ? () -> {} : handOver(items.subList(stored, items.size()));
        }
        if (outcome.isRollback()) {
            refusals.count(RejectedItemException.Reason.ROLLED_BACK, items.size());
            String failed = "could not pass on the rollback of an item";
            items.forEach(item -> pool.recorder().callBack(item.entry(), ItemCallback::rolledBack, failed));
        } else {
            Outcome unknown = Outcome.failed(
                    new IllegalStateException("The transaction that published the item has an unknown outcome"));
            items.forEach(item -> report(item.entry(), unknown));
        }
        return () -> {};
    }

    /** Adds the items to the backlog, and returns the wait for them. */
    Runnable handOver(List<Item> items) {
        Remainder remainder = new Remainder(items.size());
        List<Committed> entries =
                items.stream().map(item -> new Committed(item, remainder)).toList();
        backlog.addOrStore(entries, LONGEST_STANDSTILL_NANOS);
        return remainder::await;
    }

    private boolean offer(Item item) {
        try {
            return backlog.isClearFor(item.key()) && writer.write(item.key(), item.entry(), 0) == AdmitResult.ADMITTED;
        } catch (Throwable e) {
            // A comparator or a key has thrown. The backlog tries once more, and reports the item.
            return false;
        }
    }

    private void report(Object entry, Outcome outcome) {
        pool.capacity().countUnstored();
        inline.forEach(List.of(entry), unstored -> pool.recorder().complete(unstored, outcome));
        group.signalProgress();
    }

    private List<Thread> busyThreads() {
        return group.workers.handles().stream()
                .filter(WorkerHandle::isBusy)
                .flatMap(worker -> Stream.ofNullable(worker.thread))
                .toList();
    }

    /** The part of one commit that did not fit. */
    private final class Remainder {
        private final long addedAt = System.nanoTime();
        private final CountDownLatch remaining;

        @GuardedBy("this")
        private boolean attended = true;

        Remainder(int items) {
            this.remaining = new CountDownLatch(items);
        }

        void await() {
            try {
                boolean waiting = !dependOnCaller();
                while (waiting) {
                    waiting = !remaining.await(LOOK_NANOS, TimeUnit.NANOSECONDS) && !mayBeInTheWay();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                leave();
            }
        }

        private boolean mayBeInTheWay() {
            long standstill = System.nanoTime() - ShutdownCoordinator.later(addedAt, backlog.movedAt());
            return standstill >= ShutdownCoordinator.limit(LONGEST_STANDSTILL_NANOS)
                    || (standstill >= LOOK_NANOS && connectionWait.holdsUpPool(backlog.thread()));
        }

        private synchronized void leave() {
            attended = false;
            unattended.addAndGet((int) remaining.getCount());
        }

        synchronized void countDown() {
            if (!attended) {
                unattended.decrementAndGet();
            }
            remaining.countDown();
        }
    }

    private final class Committed extends WaitingEntry {
        private final Remainder remainder;

        Committed(Item item, Remainder remainder) {
            super(item.key(), item.entry());
            this.remainder = remainder;
        }

        @Override
        boolean isInternal() {
            return true;
        }

        /** A large commit does not time out while it gets in, and a pool that stands still refuses all of it at once. */
        @Override
        long waitingSince(long movedAt) {
            return ShutdownCoordinator.later(addedAt, movedAt);
        }

        @Override
        void answer(AdmitResult result) {
            if (result == AdmitResult.SHUT_DOWN) {
                report(entry, Outcome.LEFT);
            } else if (result != AdmitResult.ADMITTED) {
                Throwable cause = new RejectedItemException(pool.settings().name(), result.reason());
                report(entry, new Outcome(Outcome.Type.DROPPED, cause, null));
            }
            remainder.countDown();
        }

        @Override
        void fail(Throwable cause) {
            report(entry, Outcome.failed(cause));
            remainder.countDown();
        }
    }
}
