package io.threadload.core.internal.sync;

import io.threadload.core.internal.settings.WaitStrategy;
import java.util.function.BooleanSupplier;

/**
 * How a waiter looks for its condition before it sleeps: by yielding while {@link Yielding} finds that it pays, else by
 * spinning while {@link Spinning} does, and else not at all.
 */
final class Search {
    /** Time for the other side to fill or empty a queue of the usual size. */
    private static final long LONGEST_NANOS = 50_000;

    private static final int MOST_YIELDERS = Math.max(4, Runtime.getRuntime().availableProcessors());

    private final FloodDetector flood;
    private final Spinning spinning = new Spinning();

    Search(FloodDetector flood) {
        this.flood = flood;
    }

    /** Returns whether the condition came true, for a wait that began at {@code start} while so many others searched. */
    boolean briefly(BooleanSupplier condition, long start, long timeoutNanos, long others) {
        boolean yields = flood.yielding.pays(start);
        boolean searches =
                yields ? others < MOST_YIELDERS : others < Spinning.MOST_SPINNERS && spinning.isWorthTrying();
        if (!searches) {
            return false;
        }
        long limit = Math.min(yields ? LONGEST_NANOS : Spinning.LONGEST_NANOS, timeoutNanos);
        boolean found = repeatedly(yields ? WaitStrategy.YIELD : WaitStrategy.SPIN, condition, start, limit);
        if (!yields && !found) {
            spinning.failed();
        } else if (!yields && System.nanoTime() - start < 2 * limit) {
            spinning.succeeded();
        }
        return found;
    }

    /** A wait that the search did not end was over after so long. */
    void slept(long nanos) {
        if (nanos < Spinning.LONGEST_NANOS) {
            spinning.sleptBriefly();
        }
    }

    /** Yields or spins between its looks. For {@code wait-strategy=yield} and {@code spin}, that is the whole wait. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on what the scheduler makes of it.
    boolean repeatedly(WaitStrategy strategy, BooleanSupplier condition, long start, long timeoutNanos) {
        long firstLook = Math.min(flood.headStartNanos(start), timeoutNanos);
        long waited;
        do {
            if (strategy == WaitStrategy.YIELD) {
                Thread.yield();
            } else {
                Thread.onSpinWait();
            }
            waited = System.nanoTime() - start;
            if (waited >= firstLook && condition.getAsBoolean()) {
                return true;
            }
        } while (waited < timeoutNanos && !Thread.currentThread().isInterrupted());
        return false;
    }
}
