package io.threadload.jdbc.internal;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * When the receiving thread should look at the table. Any thread may ask for a scan. The receiving thread clears a request
 * before it scans, so one that comes during the scan leads to another.
 */
final class ScanSchedule {
    private static final long FIRST_LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    /** A scan that has not filled its limit is followed by a pause of this many times its own length. */
    private static final int PAUSE_AFTER_SCAN = 3;

    /** What a scan has listed is good for this many times its own length, or for {@code poll-interval} if that is longer. */
    private static final int FRESH_AFTER_SCAN = 50;

    final Timer ready = new Timer();
    final Timer waiting = new Timer();
    private final Wakeup wakeup;
    private final long pollNanos;
    private final Timer ofNewRows;
    private long staleAt = System.nanoTime();
    private volatile @Nullable Long commitExpectedSince;

    /** One kind of scan. */
    static final class Timer {
        private volatile boolean requested;
        private @Nullable Long plannedAt;
        private long pausedUntil = System.nanoTime();

        void request() {
            requested = true;
        }

        /** Only the receiving thread may call this and the following methods. */
        void planIn(long nanos) {
            long at = System.nanoTime() + nanos;
            plannedAt = plannedAt == null || at - plannedAt < 0 ? at : plannedAt;
        }

        long nanosUntilDue() {
            long now = System.nanoTime();
            if (requested) {
                return pausedUntil - now;
            }
            return plannedAt == null ? Long.MAX_VALUE : Math.max(plannedAt - now, pausedUntil - now);
        }

        void begin() {
            requested = false;
            plannedAt = null;
        }

        /** Keeps a scan that passes over many rows and finds few from taking all of the database's time. */
        void pauseAfter(long scanNanos) {
            pausedUntil = System.nanoTime() + PAUSE_AFTER_SCAN * scanNanos;
        }
    }

    ScanSchedule(Wakeup wakeup, JdbcSettings settings) {
        this.wakeup = wakeup;
        pollNanos = settings.pollInterval().toNanos();
        ofNewRows = settings.order() == JdbcSettings.Order.DELAY ? waiting : ready;
    }

    /** Only the receiving thread may call this and {@link #isListStale}. */
    void listed(long scanNanos) {
        staleAt = System.nanoTime() + Math.max(pollNanos, FRESH_AFTER_SCAN * scanNanos);
    }

    /** Slow handlers take long to use up a scan's list. Older rows, as of a bucket that was taken over, must not wait for that. */
    boolean isListStale() {
        return System.nanoTime() - staleAt >= 0;
    }

    void requestForNewRows() {
        ofNewRows.request();
        wakeup.signal();
    }

    void request() {
        ready.request();
        waiting.request();
        wakeup.signal();
    }

    /** A row has been written in a transaction whose end cannot be observed. */
    void expectCommit() {
        commitExpectedSince = System.nanoTime();
        request();
    }

    /** Plans the next scan while a commit is expected. The pauses double until the ordinary polls are as frequent. */
    void lookAgainForCommit(Timer timer) {
        Long since = commitExpectedSince;
        long age = since == null ? Long.MAX_VALUE : System.nanoTime() - since;
        if (age < pollNanos) {
            timer.planIn(Math.max(FIRST_LOOK_NANOS, age));
        }
    }
}
