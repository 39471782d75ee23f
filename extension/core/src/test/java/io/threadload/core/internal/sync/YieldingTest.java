package io.threadload.core.internal.sync;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drives the choice with a clock and a queue of its own, one period at a time. */
class YieldingTest {
    private static final int PERIODS = 200;

    private long passed;
    private final Yielding yielding = new Yielding(() -> passed);
    private long now = System.nanoTime();

    @ParameterizedTest
    @CsvSource({"100000, 50000, 180, 199", "100, 50000, 1, 15", "5000, 50000, 1, 15"})
    void itKeepsToTheFasterWayAndStillTriesTheOther(int whileYielding, int whileSleeping, int least, int most) {
        assertThat(flood(PERIODS, whileYielding, whileSleeping)).isBetween(least, most);
    }

    /** The flood stops once in each of its periods, so also in the middle of each trial. */
    @Test
    void aFloodThatResumesSoonYieldsAgain() {
        for (int before = 1; before < PERIODS; before++) {
            flood(before, 100_000, 50_000);
            now += TimeUnit.SECONDS.toNanos(10);
            yielding.pays(now);
            now += TimeUnit.SECONDS.toNanos(10);
            yielding.pays(now);

            assertThat(flood(8, 100_000, 50_000))
                    .as("periods of yielding, after a flood of %d", before)
                    .isPositive();
        }
    }

    /** Returns in how many of the periods it yielded. */
    private int flood(int periods, int whileYielding, int whileSleeping) {
        int yielded = 0;
        for (int period = 0; period < periods; period++) {
            yielded += yielding.isOn() ? 1 : 0;
            passed += yielding.isOn() ? whileYielding : whileSleeping;
            now += TimeUnit.MILLISECONDS.toNanos(10);
            yielding.foundFull();
            yielding.pays(now);
        }
        return yielded;
    }
}
