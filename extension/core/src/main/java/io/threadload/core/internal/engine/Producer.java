package io.threadload.core.internal.engine;

import io.threadload.RejectedItemException;
import io.threadload.core.internal.call.Sampler;
import io.threadload.core.internal.logging.Mdc;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.transaction.TransactionWarning;
import io.threadload.core.internal.transaction.Transactions;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Accepts a pool's items: wraps an item if need be, has it stored, and applies {@code overflow} when there is no room. */
public final class Producer {
    /** An item that is handled in its publisher's thread rather than dropped. */
    public interface Fallback {
        boolean mustNotDrop(Object item);

        void run(Object item) throws Exception;
    }

    public final Refusals refusals;

    private final Settings settings;
    private final QueueWriter writer;
    private final OverflowPolicy overflow;
    private final boolean onlyWaits;
    private final long publishTimeout;
    private final boolean takesKeys;
    private final @Nullable Sampler sampler;
    private final @Nullable Supplier<Executor> contexts;
    private final Backlog backlog;
    private final AsyncCalls asyncCalls;

    private final @Nullable AfterCommit afterCommit;
    private final @Nullable TransactionWarning warning;

    Producer(
            PoolContext pool,
            PoolSpec spec,
            WorkerGroup group,
            QueueWriter writer,
            OverflowPolicy overflow,
            Backlog backlog,
            InlineCalls inline) {
        this.settings = pool.settings();
        this.writer = writer;
        this.overflow = overflow;
        this.onlyWaits = overflow.onlyWaits();
        this.publishTimeout = settings.nanos(Setting.PUBLISH_TIMEOUT);
        this.takesKeys = settings.get(Setting.QUEUE) == QueueKind.FIFO;
        this.sampler = pool.sampler();
        this.contexts = spec.contexts() == null ? null : Mdc.around(spec.contexts());
        this.refusals = new Refusals(settings.name());
        this.backlog = backlog;
        this.asyncCalls = new AsyncCalls(settings, backlog, refusals);
        Supplier<Optional<Transactions>> transactions = spec.transactions();
        if (transactions != null && settings.get(Setting.AFTER_COMMIT)) {
            Commits commits = new Commits(pool, group, writer, backlog, inline, refusals);
            this.afterCommit = new AfterCommit(pool, transactions, writer, backlog, commits, refusals);
            this.warning = null;
        } else {
            this.afterCommit = null;
            this.warning = transactions == null
                    ? null
                    : new TransactionWarning(settings.name(), transactions, pool.log()::advise);
        }
    }

    /** Accepts the item or throws. If it throws, the callback is not called. */
    public void publish(@Nullable Object key, Object item, @Nullable ItemCallback callback) {
        publish(key, item, callback, publishTimeout);
    }

    /** Like {@link #publish(Object, Object, ItemCallback)}, waiting no longer than this even if the settings would. */
    public void publish(@Nullable Object key, Object item, @Nullable ItemCallback callback, long timeoutNanos) {
        Object entry = wrap(key, item, callback);
        long nanos = Math.min(timeoutNanos, publishTimeout);
        AfterCommit deferring = checkTransactions();
        AdmitResult result = deferring == null
                ? writer.write(key, entry, onlyWaits ? nanos : 0)
                : deferring.publish(key, entry, nanos);
        if (result != AdmitResult.ADMITTED) {
            require(result == AdmitResult.FULL ? overflow.apply(key, entry, nanos) : result, 0);
        }
    }

    /** Gives the warning if it is due. Returns null unless the pool has {@code after-commit=true}. */
    private @Nullable AfterCommit checkTransactions() {
        if (warning != null) {
            warning.check();
        }
        return afterCommit;
    }

    /** Whether an item that is published now would be held until the caller's transaction ends. */
    public boolean defersCaller() {
        return afterCommit != null && afterCommit.isInTransaction();
    }

    /** The caller is about to wait for something other than room, which it should not do on an event loop. */
    public void beforeBlocking() {
        writer.admission.eventLoopWarning.check();
    }

    /** Throws what {@link #publish} would if the pool is shut down or has no workers. */
    public void requireOpen() {
        AdmitResult gate = writer.admission.peekWithoutOvertaking();
        require(gate == AdmitResult.FULL ? AdmitResult.ADMITTED : gate, 0);
    }

    /** Returns false if there is no room within the time. The callback is then not called. */
    public boolean tryPublish(@Nullable Object key, Object item, @Nullable ItemCallback callback, long timeoutNanos) {
        Object entry = wrap(key, item, callback);
        AfterCommit deferring = checkTransactions();
        AdmitResult result = deferring == null
                ? writer.write(key, entry, timeoutNanos)
                : deferring.tryPublish(key, entry, timeoutNanos);
        if (result == AdmitResult.FULL || result == AdmitResult.TIMED_OUT || result == AdmitResult.WOULD_DEADLOCK) {
            refusals.count(result.reason(), 1);
            return false;
        }
        require(result, 0);
        return true;
    }

    /** Never waits. If the stage fails, the callback is not called. */
    public CompletionStage<Void> publishAsync(@Nullable Object key, Object item, @Nullable ItemCallback callback) {
        Object entry = wrap(key, item, callback);
        try {
            // A container may commit only once the stage has completed, so the stage cannot wait for the commit.
            AfterCommit deferring = checkTransactions();
            if (deferring != null && deferring.holdUntilCommit(key, entry)) {
                return CompletableFuture.completedFuture(null);
            }
            Object fixedKey = writer.snapshot(key);
            boolean first = backlog.isClearFor(fixedKey);
            AdmitResult result = first ? writer.write(key, entry, 0) : writer.admission.peekWithoutOvertaking();
            if (result == AdmitResult.FULL && (!first || backlog.blocks())) {
                return asyncCalls.add(fixedKey, entry);
            }
            require(result == AdmitResult.FULL ? overflow.apply(key, entry, 0) : result, 0);
            return CompletableFuture.completedFuture(null);
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    public void publishAll(Collection<?> items) {
        Object[] entries = items.toArray(new Object[0]);
        Arrays.setAll(entries, i -> wrap(null, entries[i], null));
        AfterCommit deferring = checkTransactions();
        if (deferring == null) {
            writeInBulk(entries);
        } else if (!deferring.holdAllUntilCommit(entries)) {
            for (int next = 0; next < entries.length; next++) {
                require(writeInTurn(deferring, entries, next), next);
            }
        }
    }

    private AdmitResult writeInTurn(AfterCommit deferring, Object[] entries, int index) {
        AdmitResult result;
        try {
            result = deferring.publish(null, entries[index], publishTimeout);
        } catch (RejectedItemException e) {
            throw Refusals.after(index, e);
        } catch (RuntimeException e) {
            throw writer.failedAt(index, e);
        }
        return result == AdmitResult.FULL ? overflowAt(entries, index) : result;
    }

    private void writeInBulk(Object[] entries) {
        for (int next = 0; next < entries.length; ) {
            AdmitResult result = writer.admission.admit(0);
            if (result == AdmitResult.ADMITTED) {
                next += writer.storeFrom(entries, next);
            } else {
                require(result == AdmitResult.FULL ? overflowAt(entries, next) : result, next++);
            }
        }
    }

    private AdmitResult overflowAt(Object[] entries, int index) {
        try {
            return overflow.apply(null, entries[index], publishTimeout);
        } catch (RuntimeException e) {
            throw writer.failedAt(index, e);
        }
    }

    private Object wrap(@Nullable Object key, Object item, @Nullable ItemCallback callback) {
        Objects.requireNonNull(item, "item");
        if (key != null && !takesKeys) {
            throw new UnsupportedOperationException("Keys need queue=fifo, but " + settings.describe(Setting.QUEUE));
        }
        long publishedAt = sampler == null ? Envelope.UNTIMED : sampler.stamp();
        if (callback == null && contexts == null && publishedAt == Envelope.UNTIMED) {
            return item;
        }
        return new Envelope(item, callback, contexts == null ? null : contexts.get(), publishedAt);
    }

    private void require(AdmitResult result, int acceptedBefore) {
        if (result != AdmitResult.ADMITTED) {
            throw refusals.refuse(result, acceptedBefore);
        }
    }
}
