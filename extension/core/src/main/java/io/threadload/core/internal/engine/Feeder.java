package io.threadload.core.internal.engine;

import io.threadload.core.internal.queue.AdmitResult;
import io.threadload.core.internal.queue.KeyPlace;
import io.threadload.core.internal.queue.Origin;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.PoolContext;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Stores the entries of a {@link Backlog}, waiting for room as their publishers would have.
 *
 * <p>Under {@code key-capacity} a full key must not hold up the others. So a keyed entry first joins its key's <em>line</em>,
 * which keeps a request for a place of that key open, and goes on when that is granted. Only the backlog's thread changes
 * the lines. A line is listed before an entry joins it, and until its last entry has had its answer.
 *
 * <p>Only the waits and writes count as internal. An action of a stage that publishes again must not keep a drain going.
 */
final class Feeder implements Runnable {
    /** While all keys are full, nothing signals that the last worker has gone. */
    private static final long LONGEST_SLEEP_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final PoolContext pool;
    private final Backlog backlog;
    private final QueueWriter writer;
    private final OverflowPolicy overflow;
    private final long publishTimeout;
    private final List<KeyLine> lines = new CopyOnWriteArrayList<>();
    private final WaitQueue sleeper = new WaitQueue();
    private volatile boolean woken;
    private volatile long movedAt = System.nanoTime();

    /** The time until the first timeout among the lines that the current step has looked at. */
    private long nanosToSleep;

    private static final class KeyLine {
        final Object key;
        final Set<WaitingEntry> entries = new LinkedHashSet<>();
        long movedAt;

        /** Null between one entry's attempt and the next one's request. */
        volatile @Nullable KeyPlace place;

        volatile boolean foundKeyFull;

        KeyLine(Object key, long movedAt) {
            this.key = key;
            this.movedAt = movedAt;
        }

        boolean isHeldUp() {
            KeyPlace requested = place;
            return requested != null && !requested.isGranted();
        }

        void release() {
            KeyPlace requested = place;
            place = null;
            if (requested != null) {
                requested.close();
            }
        }
    }

    Feeder(PoolContext pool, Backlog backlog, QueueWriter writer, OverflowPolicy overflow) {
        this.pool = pool;
        this.backlog = backlog;
        this.writer = writer;
        this.overflow = overflow;
        this.publishTimeout = pool.settings().nanos(Setting.PUBLISH_TIMEOUT);
    }

    long movedAt() {
        return movedAt;
    }

    /** The backlog has changed, or a key has room. */
    void wake() {
        woken = true;
        sleeper.signal();
    }

    /** Any thread may ask. */
    boolean waitsOnlyForOtherKeys(@Nullable Object key) {
        return lines.stream().allMatch(line -> line.isHeldUp() && (key == null || !key.equals(line.key)));
    }

    /** Whether entries of this key wait that have found it full. Any thread may ask. */
    boolean isHot(@Nullable Object key) {
        return key != null && lines.stream().anyMatch(line -> line.foundKeyFull && key.equals(line.key));
    }

    /** Does the work for an entry that is in no line, within the time. */
    void storeOnCaller(WaitingEntry entry, long timeoutNanos) {
        Attempt attempt = new Attempt(entry, null, Math.min(timeoutNanos, publishTimeout));
        attempt.taken = true;
        attempt.run();
    }

    @Override
    public void run() {
        while (backlog.awaitArrival()) {
            boolean more = true;
            while (more) {
                // An interrupt that a listener or a task left behind must not cost the next entry its wait.
                Thread.interrupted();
                more = !pool.lifecycle().isAborted() && step();
            }
            lines.forEach(this::drop);
        }
    }

    /** Returns false if nothing waits. */
    private boolean step() {
        woken = false;
        nanosToSleep = LONGEST_SLEEP_NANOS;
        for (KeyLine line : lines) {
            WaitingEntry first = backlog.firstOf(line.entries);
            if (first == null) {
                drop(line);
            } else if (new Attempt(first, line, publishTimeout).run()) {
                return true;
            }
        }
        WaitingEntry arrival = backlog.firstArrival();
        if (arrival != null) {
            new Attempt(arrival, null, publishTimeout).run();
        } else if (!lines.isEmpty()) {
            sleeper.await(null, () -> woken, nanosToSleep);
        }
        return arrival != null || !lines.isEmpty();
    }

    private void drop(KeyLine line) {
        lines.remove(line);
        try {
            line.release();
        } catch (Throwable e) {
            pool.log().warn("could not give back the place of a key", e);
        }
    }

    private KeyLine lineOf(Object key) {
        for (KeyLine line : lines) {
            if (key.equals(line.key)) {
                return line;
            }
        }
        KeyLine line = new KeyLine(key, movedAt);
        lines.add(line);
        return line;
    }

    /** One try to store one entry. */
    private final class Attempt {
        private final WaitingEntry next;
        private final @Nullable KeyLine line;
        private final long timeoutNanos;
        private boolean taken;

        /** Null if the entry is to go on waiting. */
        private @Nullable AdmitResult result;

        Attempt(WaitingEntry next, @Nullable KeyLine line, long timeoutNanos) {
            this.next = next;
            this.line = line;
            this.timeoutNanos = timeoutNanos;
        }

        /** Returns false if the entry still waits for its key. */
        boolean run() {
            Runnable answer;
            try {
                Origin.runAsInternal(() -> true, this::write);
                AdmitResult given = result;
                if (given == null) {
                    return false;
                }
                if (!taken
                        && (given == AdmitResult.INTERRUPTED || pool.lifecycle().isAborted())) {
                    return true;
                }
                answer = () -> next.answer(given);
            } catch (Throwable e) {
                answer = () -> next.fail(e);
            }
            if (claim()) {
                backlog.answer(answer);
            }
            return true;
        }

        private void write() {
            long waited = System.nanoTime() - next.waitingSince(line == null ? movedAt : line.movedAt);
            long left = backlog.blocks() ? timeoutNanos - waited : 0;
            if (line != null) {
                result = writeFrom(line, left);
            } else if (next.key != null && left > 0 && !taken && pool.settings().limitsKeys()) {
                backlog.moveTo(lineOf(next.key).entries, next);
            } else {
                result = writer.writeIf(this::claim, next.key, next.entry, left);
            }
            if (result == AdmitResult.FULL && claim()) {
                result = backlog.blocks() ? AdmitResult.TIMED_OUT : overflow.apply(next.key, next.entry, 0);
            }
            if (result == AdmitResult.ADMITTED && taken) {
                movedAt = System.nanoTime();
                if (line != null) {
                    line.movedAt = movedAt;
                }
            }
        }

        private @Nullable AdmitResult writeFrom(KeyLine own, long left) {
            KeyPlace place = own.place;
            if (place == null) {
                place = Objects.requireNonNull(writer.requestKeyPlace(own.key));
                place.onGrant(Feeder.this::wake);
                own.place = place;
            }
            AdmitResult granted = writer.admission.awaitKey(place, 0);
            if (granted == AdmitResult.FULL && left > 0) {
                own.foundKeyFull = true;
                nanosToSleep = Math.min(nanosToSleep, left);
                return null;
            }
            try {
                return granted == AdmitResult.ADMITTED
                        ? writer.admitAndStore(this::claim, place, next.entry, left)
                        : granted;
            } finally {
                own.release();
            }
        }

        private boolean claim() {
            taken = taken || backlog.take(next);
            return taken;
        }
    }
}
