package io.threadload.core.internal.engine;

import io.threadload.RejectedItemException;
import io.threadload.core.internal.engine.Commits.Item;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.transaction.Staging;
import io.threadload.core.internal.transaction.Transactions;
import io.threadload.core.internal.worker.PoolContext;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Accepts items for a pool with {@code after-commit=true}. Each method does the part that concerns transactions, and leaves the
 * rest to the {@link Producer}.
 *
 * <p>What a transaction publishes is held in {@link Staging}, and goes to {@link Commits} when the transaction completes. A
 * publisher outside a transaction goes after whatever is in the {@link Backlog}, which keeps the order of a key.
 */
final class AfterCommit {
    /** How many items beyond {@code capacity} one transaction may publish, and how many may wait without their thread. */
    private static final int LIMIT = 100_000;

    private final PoolContext pool;
    private final Supplier<Optional<Transactions>> transactions;
    private final QueueWriter writer;
    private final Backlog backlog;
    private final Commits commits;
    private final Refusals refusals;
    private final Staging<Item> staging;
    private final int mostInTransaction;

    AfterCommit(
            PoolContext pool,
            Supplier<Optional<Transactions>> transactions,
            QueueWriter writer,
            Backlog backlog,
            Commits commits,
            Refusals refusals) {
        this.pool = pool;
        this.transactions = transactions;
        this.writer = writer;
        this.backlog = backlog;
        this.commits = commits;
        this.refusals = refusals;
        this.mostInTransaction = pool.settings().capacity() + LIMIT;
        this.staging = new Staging<>(mostInTransaction, commits::complete);
        // Any thread may complete a transaction.
        pool.queue().allowSecondWriter();
    }

    /** Whether what the caller publishes now would wait for its transaction to end. */
    boolean isInTransaction() {
        Optional<Transactions> found = transactions.get();
        return found.isPresent() && found.get().isOpen();
    }

    /** Returns false if the caller has no transaction. */
    boolean holdUntilCommit(@Nullable Object key, Object entry) {
        boolean staged = isInTransaction();
        if (staged) {
            holdUntilCommit(List.of(new Item(writer.snapshot(key), entry)));
        }
        return staged;
    }

    /** Like {@link #holdUntilCommit(Object, Object)}. The transaction takes all of the entries or none. */
    boolean holdAllUntilCommit(Object[] entries) {
        boolean staged = entries.length > 0 && isInTransaction();
        if (staged) {
            holdUntilCommit(
                    Stream.of(entries).map(entry -> new Item(null, entry)).toList());
        }
        return staged;
    }

    /** Returns FULL if the entry has found no room, and {@code overflow} is to decide. */
    AdmitResult publish(@Nullable Object key, Object entry, long timeoutNanos) {
        if (holdUntilCommit(key, entry)) {
            return AdmitResult.ADMITTED;
        }
        boolean behind = !backlog.isClearFor(writer.snapshot(key)) && !backlog.isOwnThread();
        AdmitResult result = behind ? writer.admission.peekWithoutOvertaking() : writer.write(key, entry, 0);
        if (result != AdmitResult.FULL || backlog.isOwnThread() || !(behind || backlog.blocks())) {
            return result;
        }
        boolean makesRoom = commits.dependOnCaller();
        if ((behind && makesRoom && key != null) || Transactions.isInAfterCompletion()) {
            // The first has to make the room and the second may still hold its connection, so neither may simply block.
            requireAdmission();
            commits.handOver(List.of(new Item(writer.snapshot(key), entry))).run();
            return AdmitResult.ADMITTED;
        } else if (!behind) {
            return result;
        } else if (makesRoom) {
            return writer.write(key, entry, 0);
        }
        writer.admission.eventLoopWarning.check();
        return new BlockedCall(writer.snapshot(key), entry, backlog).await(timeoutNanos);
    }

    /** Inside a transaction it answers by the room that there is now, and takes none of it. */
    AdmitResult tryPublish(@Nullable Object key, Object entry, long timeoutNanos) {
        long deadline = System.nanoTime() + timeoutNanos;
        AdmitResult result = awaitTurn(writer.snapshot(key), timeoutNanos);
        if (result != AdmitResult.ADMITTED) {
            return result;
        }
        long left = timeoutNanos <= 0 ? 0 : Math.max(1, deadline - System.nanoTime());
        if (!isInTransaction()) {
            return writer.write(key, entry, left);
        }
        result = writer.awaitRoom(key, entry, left);
        if (result == AdmitResult.ADMITTED) {
            holdUntilCommit(List.of(new Item(writer.snapshot(key), entry)));
        }
        return result;
    }

    private AdmitResult awaitTurn(@Nullable Object key, long timeoutNanos) {
        if (backlog.isClearFor(key) || backlog.isOwnThread()) {
            return AdmitResult.ADMITTED;
        }
        if (timeoutNanos <= 0 || commits.dependOnCaller()) {
            return writer.admission.peekWithoutOvertaking();
        }
        writer.admission.eventLoopWarning.check();
        if (pool.progress().await(null, () -> backlog.isClearFor(key), timeoutNanos)) {
            return AdmitResult.ADMITTED;
        }
        return Thread.currentThread().isInterrupted() ? AdmitResult.INTERRUPTED : AdmitResult.TIMED_OUT;
    }

    private void holdUntilCommit(List<Item> items) {
        requireAdmission();
        if (!staging.add(transactions.get().orElseThrow(), items)) {
            throw pastLimit("One transaction may publish at most " + mostInTransaction + " items to this pool");
        }
    }

    private void requireAdmission() {
        AdmitResult gate = writer.admission.peekWithoutOvertaking();
        if (gate != AdmitResult.FULL) {
            throw refusals.refuse(gate, 0);
        }
        if (commits.unattended() >= LIMIT) {
            throw pastLimit(LIMIT + " items of committed transactions are waiting for room already");
        }
    }

    private RejectedItemException pastLimit(String why) {
        RejectedItemException refusal = refusals.refuse(AdmitResult.FULL, 0);
        refusal.initCause(new IllegalStateException(why));
        return refusal;
    }
}
