package io.threadload.core.internal.sync;

import java.util.function.LongSupplier;

/**
 * Decides whether the waiters of a flooded queue yield or sleep. Where the queue's own threads outnumber the cores, a yield is
 * the cheapest way to let the other side run. Beside an unrelated busy thread, it gives away a whole time slice while the
 * queue stands still. A thread cannot tell which it will be, so this class measures: it tries the other way for one period,
 * and keeps whichever moves more items. Each trial that loses quadruples the time until the next.
 */
public final class Yielding {
    /** A few time slices. */
    private static final long PERIOD_NANOS = 10_000_000;

    private static final int MOST_PERIODS_BETWEEN_TRIALS = 32;

    /** At fewer items a period, waking a thread for each costs little, and yielding would only burn CPU. */
    private static final int FEWEST_ITEMS = 1000;

    /** One period is a rough measure. Where yielding is wrong it is ten times slower, so sleeping has to win by this factor. */
    private static final int HANDICAP = 3;

    private final LongSupplier passed;

    private volatile boolean yields;
    private volatile boolean queueWasFull;
    private volatile long periodEnd = System.nanoTime();

    // The rest is guarded by this object's monitor. A stretch is a trial, or the periods between two trials.
    private boolean inTrial;
    private long stretchStart = periodEnd;
    private long passedAtStart;
    private int periods;
    private int periodsBetweenTrials = 1;
    private double rateToBeat;

    /** The supplier counts the items that have left the queue. */
    Yielding(LongSupplier passed) {
        this.passed = passed;
    }

    /** A publisher has found little or no room, so it is the queue that sets the pace. */
    public void foundFull() {
        if (!queueWasFull) {
            queueWasFull = true;
        }
    }

    /** The last answer of {@link #pays}, which may be out of date. */
    public boolean isOn() {
        return yields;
    }

    boolean pays(long now) {
        return now - periodEnd < 0 ? yields : OutOfLine.apply(Yielding::endPeriod, this, now);
    }

    private synchronized boolean endPeriod(long now) {
        if (now - periodEnd < 0) {
            return yields;
        }
        periodEnd = now + PERIOD_NANOS;
        long count = passed.getAsLong();
        double rate = (count - passedAtStart) / (double) (now - stretchStart + 1);
        boolean saturated = queueWasFull && rate * PERIOD_NANOS >= FEWEST_ITEMS;
        queueWasFull = false;
        if (inTrial) {
            boolean won = yields ? rate * HANDICAP > rateToBeat : rate > rateToBeat * HANDICAP;
            periodsBetweenTrials = won ? 1 : Math.min(4 * periodsBetweenTrials, MOST_PERIODS_BETWEEN_TRIALS);
            yields = won == yields;
            inTrial = false;
        } else if (saturated) {
            if (++periods < periodsBetweenTrials) {
                return yields;
            }
            rateToBeat = rate;
            yields = !yields;
            inTrial = true;
        }
        if (yields && !saturated) {
            // The trials that sleeping has lost must not keep the next flood from yielding.
            yields = false;
            periodsBetweenTrials = 1;
        }
        periods = 0;
        stretchStart = now;
        passedAtStart = count;
        return yields;
    }
}
