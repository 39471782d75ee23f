package io.threadload.core.internal.sync;

import java.util.concurrent.locks.LockSupport;

/**
 * Pauses for a thread that is in another's way. None of them yields: beside a busy thread, a yield gives away a whole
 * time slice, where a thread that has slept is soon run again. Only {@link Yielding} can tell when a yield is safe.
 */
public final class Backoff {
    /** A microsecond or two. */
    private static final int COLLISION_SPINS = 80;

    /** After so many collisions in a row, the thread that is waited for has probably lost its core. */
    static final int COLLISIONS_BEFORE_PAUSE = 16;

    private Backoff() {}

    /**
     * For the loser of a race for a word that many threads write, after so many earlier losses. If it tried again at once,
     * the cache line would travel between the cores for every item; this way the winner gets a run of items.
     */
    public static void afterCollision(long earlier) {
        if (earlier >= COLLISIONS_BEFORE_PAUSE) {
            pause();
            return;
        }
        for (int spins = 0; spins < COLLISION_SPINS; spins++) {
            Thread.onSpinWait();
        }
    }

    /** A pause that doubles, after so many earlier ones. */
    public static long nanos(long first, int earlier, long longest) {
        boolean overflows = first > 0 && earlier >= Long.numberOfLeadingZeros(first) - 1;
        return overflows ? longest : Math.min(first << earlier, longest);
    }

    /** The shortest sleep there is. It lets another thread finish a step that the caller waits for, even on this core. */
    public static void pause() {
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(1);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
