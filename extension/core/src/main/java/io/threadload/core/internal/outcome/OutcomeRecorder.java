package io.threadload.core.internal.outcome;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.threadload.Undelivered;
import io.threadload.core.internal.sync.PaddedLong;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Records the outcome of each accepted item: counts it, tells its callback, and reports it if it was not delivered. Whoever
 * holds the entry last does this, once. Nothing that a callback or a listener throws gets out.
 *
 * <p>An outcome is counted before anyone is told, and the item is counted as <em>completed</em> afterwards. So a callback
 * sees its item in the figures, and whoever waits for idleness waits for the callback too.
 */
public final class OutcomeRecorder {
    private final String pool;
    private final @Nullable Consumer<Undelivered> listener;
    private final FailureLog log;
    private volatile Consumer<Undelivered> tap = undelivered -> {};

    /** Kept only for a pool that grows, whose publishers cannot afford to add up the workers' counters. */
    private final @Nullable AtomicLong finished;

    private final Counts<Outcome.Type> outcomes = new Counts<>(Outcome.Type.class);
    private final AtomicLong completed = new AtomicLong();
    private final RetryTracker retries = new RetryTracker();

    @GuardedBy("this")
    private final Set<WorkerCounters> workerCounters = new HashSet<>();

    @GuardedBy("this")
    private final List<Object> left = new ArrayList<>();

    public OutcomeRecorder(String pool, @Nullable Consumer<Undelivered> listener, @Nullable AtomicLong finished) {
        this.pool = pool;
        this.listener = listener;
        this.log = new FailureLog(pool);
        this.finished = finished;
    }

    public FailureLog log() {
        return log;
    }

    /** A tap sees each report. Unlike a listener it does not keep the item out of the log, and it must not throw. */
    public void tap(Consumer<Undelivered> tap) {
        this.tap = tap;
    }

    public RetryTracker retries() {
        return retries;
    }

    public synchronized WorkerCounters openCounters() {
        WorkerCounters counters = new WorkerCounters();
        workerCounters.add(counters);
        return counters;
    }

    public synchronized void closeCounters(WorkerCounters counters) {
        workerCounters.remove(counters);
        outcomes.add(Outcome.Type.HANDLED, counters.handled.get());
        completed.addAndGet(counters.completed.get());
    }

    /** Records an outcome on the worker that owns the counters. */
    public void complete(Object entry, Outcome outcome, WorkerCounters counters) {
        if (outcome.type() != Outcome.Type.HANDLED) {
            complete(entry, outcome);
            return;
        }
        countFinished();
        long count = counters.handled.get() + 1;
        counters.handled.setRelease(count);
        if (entry instanceof Envelope) {
            notifyOutcome(entry, outcome);
        }
        counters.completed.setRelease(count);
    }

    /** Records an outcome on any thread. */
    public void complete(Object entry, Outcome outcome) {
        countFinished();
        outcomes.add(outcome.type(), 1);
        try {
            if (outcome.type() == Outcome.Type.LEFT) {
                synchronized (this) {
                    left.add(Envelope.itemOf(entry));
                }
            }
            notifyOutcome(entry, outcome);
        } finally {
            completed.incrementAndGet();
        }
    }

    /** Tells the listener, or else the log. It does not count. */
    public void report(Undelivered undelivered) {
        tap.accept(undelivered);
        if (listener == null || FailureLog.lacksRequestScope(undelivered.cause())) {
            log.warn(undelivered::toString, undelivered.cause());
        }
        if (listener != null) {
            try {
                listener.accept(undelivered);
            } catch (Throwable e) {
                log.lastTrace(undelivered.toString(), undelivered.cause());
                log.warn("a listener for undelivered items failed", e);
            }
        }
    }

    /** Shutdown has stopped waiting for the call that holds this entry. */
    public void abandon(Object entry) {
        callBack(entry, ItemCallback::abandoned, "could not end the future of an item");
    }

    /** Runs the call if the entry has a callback, and logs the text if that throws. */
    public void callBack(Object entry, Consumer<ItemCallback> call, String failed) {
        ItemCallback callback = Envelope.callbackOf(entry);
        try {
            if (callback != null) {
                call.accept(callback);
            }
        } catch (Throwable e) {
            log.warn(failed, e);
        }
    }

    private void notifyOutcome(Object entry, Outcome outcome) {
        RetryState retryState = Envelope.retryStateOf(entry);
        Throwable cause = outcome.cause();
        if (retryState != null) {
            retries.end(retryState.episode);
            cause = cause == null && outcome.type() == Outcome.Type.LEFT ? retryState.lastFailure : cause;
        }
        for (Outcome other = outcome.suppressed(); other != null; other = other.suppressed()) {
            log.warn("another handler failed on the same item", other.cause());
        }
        Undelivered.Reason reason = reasonOf(outcome.type());
        Undelivered undelivered =
                reason == null ? null : new UndeliveredItem(pool, Envelope.itemOf(entry), reason, cause);
        ItemCallback callback = Envelope.callbackOf(entry);
        boolean takenCareOf = false;
        try {
            if (callback != null && undelivered != null) {
                takenCareOf = callback.missed(undelivered);
            } else if (callback != null && outcome.type() == Outcome.Type.HANDLED) {
                callback.handled();
            } else if (callback != null) {
                callback.handedBack();
            }
        } catch (Throwable e) {
            log.warn("could not pass on the outcome of an item", e);
        }
        if (undelivered != null && !takenCareOf) {
            report(undelivered);
        }
    }

    private static Undelivered.@Nullable Reason reasonOf(Outcome.Type type) {
        return switch (type) {
            case UNMATCHED -> Undelivered.Reason.NO_HANDLER;
            case FAILED -> Undelivered.Reason.FAILED;
            case DROPPED -> Undelivered.Reason.DROPPED;
            case LEFT -> Undelivered.Reason.SHUT_DOWN;
            case HANDLED, HANDED_BACK, DEFERRED -> null;
        };
    }

    private void countFinished() {
        if (finished != null) {
            finished.incrementAndGet();
        }
    }

    /** How many items need no worker any more. Only for a recorder that was made to count them. */
    public long finished() {
        return Objects.requireNonNull(finished).get();
    }

    public synchronized long completed() {
        return completed.get() + sum(counters -> counters.completed);
    }

    public synchronized long handled() {
        return outcomes.get(Outcome.Type.HANDLED) + sum(counters -> counters.handled);
    }

    private synchronized long sum(Function<WorkerCounters, PaddedLong> count) {
        return workerCounters.stream().map(count).mapToLong(PaddedLong::get).sum();
    }

    public long handedBack() {
        return outcomes.get(Outcome.Type.HANDED_BACK);
    }

    public Map<Undelivered.Reason, Long> undelivered() {
        Map<Undelivered.Reason, Long> counts = new EnumMap<>(Undelivered.Reason.class);
        for (Outcome.Type type : Outcome.Type.values()) {
            Undelivered.Reason reason = reasonOf(type);
            if (reason != null) {
                counts.put(reason, outcomes.get(type));
            }
        }
        return counts;
    }

    /** The items that shutdown left unhandled. */
    public synchronized List<Object> left() {
        return List.copyOf(left);
    }
}
