package io.threadload.core.internal.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.threadload.core.internal.settings.Setting;
import io.threadload.core.proof.Pairs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateLimiterTest {
    private static final long MILLI = 1_000_000;

    private static RateLimiter limiter(String rate) {
        return new RateLimiter(Pairs.settings("rate-limit=" + rate).get(Setting.RATE_LIMIT));
    }

    @ParameterizedTest
    @CsvSource({"50/s, 20", "600/m, 100", "1000/h, 3600", "0.5/SEC, 2000", "10/100ms, 10", "6/minute, 10000"})
    void startsAreEvenlySpaced(String rate, long millis) {
        RateLimiter limiter = limiter(rate);
        long now = System.nanoTime() + MILLI;
        assertThat(limiter.tryAcquire(1, now)).isZero();
        assertThat(limiter.tryAcquire(1, now)).isEqualTo(millis * MILLI);
        assertThat(limiter.tryAcquire(1, now + millis * MILLI)).isZero();
        assertThat(limiter.tryAcquire(1, now)).isEqualTo(2 * millis * MILLI);
    }

    @Test
    void anIdleTimeEarnsNoBurstAndABatchCountsAsItsItems() {
        RateLimiter limiter = limiter("1000/s");
        long later = System.nanoTime() + 60_000 * MILLI;
        assertThat(limiter.tryAcquire(7, later)).isZero();
        assertThat(limiter.tryAcquire(1, later)).isEqualTo(7 * MILLI);
    }

    @Test
    void aWorkerThatWakesALittleLateLosesNoRate() {
        RateLimiter limiter = limiter("1000/s");
        long now = System.nanoTime() + MILLI;
        limiter.tryAcquire(1, now);
        assertThat(limiter.tryAcquire(2, now + 2 * MILLI)).isZero();
        assertThat(limiter.tryAcquire(1, now + 2 * MILLI)).isEqualTo(MILLI);
    }
}
