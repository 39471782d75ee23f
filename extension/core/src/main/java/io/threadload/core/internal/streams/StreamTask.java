package io.threadload.core.internal.streams;

import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.outcome.RetryTracker;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.util.concurrent.Delayed;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A stream or a loader, as the item that goes round the pools. It is in one pool at a time, which is why one thread at a
 * time reads a stream, and why these fields need no lock.
 */
final class StreamTask implements Delayed {
    private static final long FIRST_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long LONGEST_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** The stream, or for a loader its definition. */
    final Object source;

    /** Where its calls are made. */
    final Engine home;

    final boolean isLoader;

    // What the latest call did.
    boolean emitted;
    boolean ended;

    int failures;

    @Nullable
    Throwable lastFailure;

    RetryTracker.@Nullable Episode episode;
    long delayNanos;
    private int idleCalls;

    StreamTask(Object source, Engine home) {
        this.source = source;
        this.home = home;
        this.isLoader = source instanceof HandlerDefinition;
    }

    /** Works out the delay after a call that returned: none if it emitted, and otherwise longer each time. */
    void planDelay() {
        failures = 0;
        delayNanos = emitted ? 0 : Backoff.nanos(FIRST_DELAY_NANOS, idleCalls, LONGEST_DELAY_NANOS);
        idleCalls = emitted ? 0 : Math.min(idleCalls + 1, Long.SIZE);
    }

    @Override
    public long getDelay(TimeUnit unit) {
        return unit.convert(delayNanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
        return Long.compare(delayNanos, other.getDelay(TimeUnit.NANOSECONDS));
    }
}
