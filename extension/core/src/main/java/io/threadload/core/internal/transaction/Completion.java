package io.threadload.core.internal.transaction;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Tells a listener of a transaction's end twice: as early as possible, and as late as possible.
 *
 * <p>A connection pool takes its connection back in a synchronization of its own, and JTA promises only that interposed
 * synchronizations hear of the end before ordinary ones. So this registers several. The first to be called gives the
 * outcome, and the last one says that the transaction has let go of what it can be made to:
 *
 * <ul>
 *   <li>An interposed one, which a transaction takes even while its entity manager flushes.
 *   <li>An ordinary one, at once. It follows the pools of Quarkus and WildFly, which are interposed.
 *   <li>An ordinary one just before the commit, after any flush. It follows Payara's pool, which is ordinary and is called
 *       in the order of registration. Narayana refuses it.
 * </ul>
 *
 * <p>One registration is enough for no item to be lost. Each counts once, though Payara may call it twice.
 */
final class Completion {
    private final Transactions transactions;
    private final Transactions.Listener listener;
    private final AtomicBoolean told = new AtomicBoolean();
    private final AtomicInteger uncalled = new AtomicInteger();

    Completion(Transactions transactions, Transactions.Listener listener) {
        this.transactions = transactions;
        this.listener = listener;
    }

    /** Throws if the transaction takes no synchronization at all. */
    void register() {
        // The second interposed one is queued behind a flush that was registered after the first.
        Runnable beforeCommit = () -> tryRegister(Transactions.Registration.INTERPOSED, this::registerLast);
        if (tryRegister(Transactions.Registration.INTERPOSED, beforeCommit)) {
            tryRegister(Transactions.Registration.ORDINARY, () -> {});
        } else {
            register(Transactions.Registration.ORDINARY, this::registerLast);
        }
    }

    private void registerLast() {
        tryRegister(Transactions.Registration.ORDINARY, () -> {});
    }

    private boolean tryRegister(Transactions.Registration way, Runnable beforeCompletion) {
        try {
            if (transactions.takes(way)) {
                register(way, beforeCompletion);
                return true;
            }
            return false;
        } catch (RuntimeException tooLate) {
            return false;
        }
    }

    private void register(Transactions.Registration way, Runnable beforeCompletion) {
        AtomicBoolean called = new AtomicBoolean();
        uncalled.incrementAndGet();
        try {
            transactions.register(way, beforeCompletion, status -> {
                if (!called.getAndSet(true)) {
                    afterCompletion(status);
                }
            });
        } catch (RuntimeException e) {
            // Payara keeps a synchronization that it has refused, and may still call it.
            if (!called.getAndSet(true)) {
                uncalled.decrementAndGet();
            }
            throw e;
        }
    }

    private void afterCompletion(TransactionStatus status) {
        if (!told.getAndSet(true)) {
            listener.completed(status);
        }
        if (uncalled.decrementAndGet() == 0) {
            listener.released();
        }
    }
}
