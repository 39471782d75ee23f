package io.threadload.core.internal.outcome;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Counts a pool's retries and time-outs, and knows which items are being retried. Any thread may call it. */
public final class RetryTracker {
    private final LongAdder retries = new LongAdder();
    private volatile LongAdder timeouts = new LongAdder();

    /** The oldest comes first. */
    @GuardedBy("this")
    private final Set<Episode> episodes = new LinkedHashSet<>();

    @GuardedBy("this")
    private int retrying;

    /** The time from the first failure of an item, or of a batch, until it needs no further try. */
    public static final class Episode {
        private final long since = System.nanoTime();
        private final int items;

        private Episode(int items) {
            this.items = items;
        }
    }

    public void countRetries(int items) {
        retries.add(items);
    }

    public void countTimeout() {
        timeouts.increment();
    }

    /** From now on, time-outs count as those of the other pool, of which this one is a step. */
    public void countTimeoutsIn(RetryTracker other) {
        timeouts = other.timeouts;
    }

    public synchronized Episode begin(int items) {
        Episode episode = new Episode(items);
        episodes.add(episode);
        retrying += items;
        return episode;
    }

    public synchronized void end(@Nullable Episode episode) {
        if (episode != null && episodes.remove(episode)) {
            retrying -= episode.items;
        }
    }

    public long retries() {
        return retries.sum();
    }

    public long timeouts() {
        return timeouts.sum();
    }

    public synchronized int retrying() {
        return retrying;
    }

    /** Describes an item that has been retried for longer than the limit, if there is one. */
    public synchronized Optional<String> overdue(Duration limit) {
        return episodes.stream()
                .findFirst()
                .flatMap(oldest -> overdue(Duration.ofNanos(System.nanoTime() - oldest.since), limit));
    }

    /** The same for an item whose first failure was so long ago. */
    public static Optional<String> overdue(Duration age, Duration limit) {
        return age.compareTo(limit) > 0
                ? Optional.of("an item has been retried for more than " + limit.toMillis() + " ms")
                : Optional.empty();
    }
}
