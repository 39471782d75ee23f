package io.threadload.core.internal.engine;

import io.threadload.core.internal.call.RateLimiter;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.queue.KeyPlace;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.queue.WorkQueue;
import io.threadload.core.internal.settings.Overflow;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.worker.PoolContext;
import io.threadload.core.internal.worker.WorkerGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What becomes of an entry that finds no room at once: it waits, is refused, evicts another, or runs on its caller. */
final class OverflowPolicy {
    /** A listener that publishes what was dropped causes the next drop. At this depth it is refused instead. */
    private static final int DEEPEST_DROP = 8;

    /** Tasks that their callers run nest this deep before the next one goes to the reserve. */
    private static final int DEEPEST_TASK = 32;

    private final PoolContext pool;
    private final WorkerGroup group;
    private final QueueWriter writer;
    private final InlineCalls inline;
    private final Overflow overflow;
    private final Producer.@Nullable Fallback fallback;

    OverflowPolicy(
            PoolContext pool,
            WorkerGroup group,
            QueueWriter writer,
            InlineCalls inline,
            Producer.@Nullable Fallback fallback) {
        this.pool = pool;
        this.group = group;
        this.writer = writer;
        this.inline = inline;
        this.overflow = pool.settings().get(Setting.OVERFLOW);
        this.fallback = fallback;
    }

    /** Whether {@link #apply} would only wait, which a publisher can as well do at its first try. */
    boolean onlyWaits() {
        return overflow == Overflow.BLOCK && fallback == null;
    }

    AdmitResult apply(@Nullable Object key, Object entry, long timeoutNanos) {
        if (overflow == Overflow.BLOCK) {
            AdmitResult result = fallback != null && group.isOwnThread() ? runOrReserve(entry) : AdmitResult.FULL;
            result = result == AdmitResult.FULL ? writer.write(key, entry, timeoutNanos) : result;
            return result == AdmitResult.FULL ? AdmitResult.TIMED_OUT : result;
        } else if (overflow == Overflow.REJECT) {
            return AdmitResult.FULL;
        } else if (mustRun(entry)) {
            return inline.depth() < DEEPEST_TASK ? makeRoom(key, entry) : writer.writeToReserve(entry);
        }
        return inline.depth() < DEEPEST_DROP ? makeRoom(key, entry) : AdmitResult.FULL;
    }

    /**
     * A worker that waited for room for a follow-up task could wait for itself, or for a worker that needs a lock which it
     * holds. So it runs the task, or where that would be too deep or too early, takes a place from the reserve.
     */
    private AdmitResult runOrReserve(Object entry) {
        int depth = pool.settings().get(Setting.QUEUE) == QueueKind.DELAY ? Integer.MAX_VALUE : inline.depth();
        boolean runsAtOnce = depth < DEEPEST_TASK && pool.settings().get(Setting.RATE_LIMIT) == 0;
        AdmitResult result = runsAtOnce ? AdmitResult.FULL : writer.writeToReserve(entry);
        if (result == AdmitResult.FULL && depth < 2 * DEEPEST_TASK) {
            result = pool.capacity().admitWithoutPlace(Origin.CALLER);
            if (result == AdmitResult.ADMITTED) {
                inline.forEach(List.of(entry), this::runInCaller);
            }
        }
        return result;
    }

    /** Evicts entries until the new one fits, or is itself dropped. */
    private AdmitResult makeRoom(@Nullable Object key, Object entry) {
        boolean evicts = overflow == Overflow.DROP_OLDEST || overflow == Overflow.DROP_LOWEST;
        List<Object> victims = new ArrayList<>(1);
        try (KeyPlace place = evicts ? writer.requestKeyPlace(key) : null) {
            AdmitResult result = AdmitResult.FULL;
            while (result == AdmitResult.FULL) {
                Object victim = evicts ? evict(place, entry) : WorkQueue.NEWCOMER;
                if (victim == WorkQueue.NEWCOMER) {
                    result = pool.capacity().admitWithoutPlace(Origin.CALLER);
                    if (result == AdmitResult.ADMITTED) {
                        victims.add(entry);
                    }
                    break;
                } else if (victim == null) {
                    Backoff.pause();
                } else {
                    victims.add(victim);
                }
                result = place == null ? AdmitResult.ADMITTED : writer.admission.awaitKey(place, 0);
                if (result == AdmitResult.ADMITTED) {
                    result = writer.storeIf(writer.admission.tryAdmit(), place == null ? key : place, entry);
                }
            }
            return result;
        } finally {
            // Listeners run only now, so that they cannot take the place that was made for the newcomer.
            inline.forEach(victims, this::drop);
            group.signalProgress();
            // If a comparator hung during an eviction, a shutdown may have been unable to empty the queue.
            writer.afterPut();
        }
    }

    /** A key that is full makes room among its own entries. Those of other keys are evicted only when the pool is full. */
    private @Nullable Object evict(@Nullable KeyPlace place, Object newcomer) {
        boolean full = place == null || pool.capacity().peek(Origin.CALLER) == AdmitResult.FULL;
        if (place != null && !place.isGranted()) {
            Object victim = place.evictOldest();
            // The key's places may all belong to publishers that wait for room, and there is no telling for how long.
            return victim == null && full && !place.isGranted() ? WorkQueue.NEWCOMER : victim;
        }
        return full ? pool.queue().evict(newcomer) : null;
    }

    private boolean mustRun(Object entry) {
        return fallback != null && (overflow == Overflow.CALLER_RUNS || fallback.mustNotDrop(Envelope.itemOf(entry)));
    }

    private void drop(Object entry) {
        if (mustRun(entry)) {
            runInCaller(entry);
        } else {
            pool.recorder().complete(entry, Outcome.DROPPED);
        }
    }

    private void runInCaller(Object entry) {
        RateLimiter limiter = group.rateLimiter();
        if (limiter != null && Envelope.isWanted(entry)) {
            limiter.acquire(1, pool.lifecycle()::isAborted);
        }
        Outcome outcome = Envelope.isWanted(entry) ? Outcome.HANDLED : Outcome.HANDED_BACK;
        boolean interrupted = Thread.currentThread().isInterrupted();
        try {
            if (outcome.type() == Outcome.Type.HANDLED) {
                Objects.requireNonNull(fallback).run(Envelope.itemOf(entry));
            }
        } catch (Throwable e) {
            outcome = Outcome.failed(e);
        }
        if (!interrupted && !Envelope.isWanted(entry) && !pool.lifecycle().isAborted()) {
            // The interrupt that cancelled this task is not meant for the code that submitted it.
            Thread.interrupted();
        }
        pool.recorder().complete(entry, outcome);
    }
}
