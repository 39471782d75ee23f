package io.threadload.core.internal.transaction;

import io.threadload.RejectedItemException;
import io.threadload.spi.Action;
import io.threadload.spi.TransactionContext;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** What the kind of one pool sees of JTA. */
public final class PoolTransactions implements TransactionContext {
    private final String pool;
    private final Transactions transactions;

    /** One stage for each open transaction, so that one with many items does not get as many synchronizations. */
    private final Map<Object, CompletableFuture<Void>> ends = new ConcurrentHashMap<>();

    public PoolTransactions(String pool, Transactions transactions) {
        this.pool = pool;
        this.transactions = transactions;
    }

    @Override
    public Status status() {
        return switch (transactions.status()) {
            case NONE -> Status.NONE;
            case UNDECIDED -> Status.ACTIVE;
            case ROLLBACK_ONLY, ROLLED_BACK, COMMITTED ->
                transactions.isOpen() ? Status.ROLLBACK_ONLY : Status.COMPLETED;
        };
    }

    @Override
    public CompletionStage<Void> whenCommitted() {
        if (transactions.status().isRollback()) {
            return CompletableFuture.failedStage(rolledBack());
        }
        Object transaction = transactions.key();
        CompletableFuture<Void> end = new CompletableFuture<>();
        CompletableFuture<Void> known = ends.putIfAbsent(transaction, end);
        if (known != null) {
            return known.minimalCompletionStage();
        }
        Transactions.Listener listener = outcome -> {
            ends.remove(transaction);
            if (outcome == TransactionStatus.COMMITTED) {
                end.complete(null);
            } else {
                end.completeExceptionally(
                        outcome.isRollback()
                                ? rolledBack()
                                : new IllegalStateException(
                                        "The transaction that published the item has an unknown outcome"));
            }
        };
        transactions.register(
                listener, "Pool '" + pool + "' cannot join this transaction, which takes no more synchronizations");
        return end.minimalCompletionStage();
    }

    private RejectedItemException rolledBack() {
        return new RejectedItemException(pool, RejectedItemException.Reason.ROLLED_BACK);
    }

    @Override
    public void runInNew(Action action) throws Exception {
        transactions
                .manager()
                .orElseThrow(() -> new IllegalStateException("Pool '" + pool
                        + "' needs the TransactionManager, but has only the TransactionSynchronizationRegistry"))
                .runInNew(action);
    }

    @Override
    public void runOutside(Runnable action) {
        Manager manager = transactions.manager().orElse(null);
        if (manager == null) {
            action.run();
        } else if (status() == Status.COMPLETED) {
            manager.runAfterCompletion(action);
        } else {
            manager.runSuspended(action);
        }
    }
}
