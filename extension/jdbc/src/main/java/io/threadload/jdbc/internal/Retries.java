package io.threadload.jdbc.internal;

import java.time.Duration;

/**
 * The rows of this instance that wait for a retry, or are in one.
 *
 * @param longest the time since the first failure of the oldest of them
 */
record Retries(int rows, Duration longest) {
    static final Retries NONE = new Retries(0, Duration.ZERO);
}
