package io.threadload.core.internal.transaction;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds what each open transaction has published to one pool, until the transaction completes.
 *
 * <p>A transaction's list is closed once, by whichever thread completes it. Its monitor guards it, because a time-out rolls
 * a transaction back on another thread while its own thread may still publish.
 *
 * @param <T> an item
 */
public final class Staging<T> {
    /** Gets items with the outcome of their transaction. */
    @FunctionalInterface
    public interface Receiver<T> {
        /** It must neither wait nor throw. What it returns may wait, and runs once the connections have been released. */
        Runnable complete(List<T> items, TransactionStatus outcome);
    }

    private final int limit;
    private final Receiver<T> receiver;
    private final Map<Object, Staged> open = new ConcurrentHashMap<>();

    public Staging(int limit, Receiver<T> receiver) {
        this.limit = limit;
        this.receiver = receiver;
    }

    /** Adds all of the items to the caller's transaction, or returns false if that would take it past the limit. */
    public boolean add(Transactions transactions, List<T> items) {
        Object transaction = transactions.key();
        Staged staged = open.get(transaction);
        if (staged == null) {
            staged = begin(transactions, transaction);
        }
        return staged.add(items);
    }

    private Staged begin(Transactions transactions, Object transaction) {
        Staged staged = new Staged(transaction);
        Staged raced = open.putIfAbsent(transaction, staged);
        if (raced != null) {
            return raced;
        }
        transactions.register(staged, "It is too late in this transaction to wait for its commit");
        return staged;
    }

    private final class Staged implements Transactions.Listener {
        private final Object transaction;

        @GuardedBy("this")
        private List<T> items = new ArrayList<>();

        @GuardedBy("this")
        private @Nullable TransactionStatus outcome;

        private volatile Runnable awaitRoom = () -> {};

        Staged(Object transaction) {
            this.transaction = transaction;
        }

        boolean add(List<T> more) {
            TransactionStatus known;
            synchronized (this) {
                known = outcome;
                if (known == null) {
                    return more.size() <= limit - items.size() && items.addAll(more);
                }
            }
            receiver.complete(more, known).run();
            return true;
        }

        @Override
        public void completed(TransactionStatus status) {
            List<T> all;
            synchronized (this) {
                outcome = status;
                all = items;
                items = List.of();
            }
            open.remove(transaction, this);
            awaitRoom = receiver.complete(all, status);
        }

        @Override
        public void released() {
            awaitRoom.run();
        }
    }
}
