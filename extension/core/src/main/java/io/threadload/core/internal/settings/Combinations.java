package io.threadload.core.internal.settings;

import java.util.List;

/** Finds settings that are each valid but make no sense together. */
record Combinations(Settings settings, Mistakes mistakes) {
    private static final int FIRST_JDK_WITH_VIRTUAL_THREADS = 21;

    void check() {
        checkThreads();
        checkOverflow();
        checkFailurePolicies();
        QueueKind queue = settings.get(Setting.QUEUE);
        boolean blocks = settings.get(Setting.OVERFLOW) == Overflow.BLOCK;
        if (!blocks && isOwn(Setting.PUBLISH_TIMEOUT) && settings.hasLimit(Setting.PUBLISH_TIMEOUT)) {
            conflict(Setting.PUBLISH_TIMEOUT, Setting.OVERFLOW, "only overflow=block waits; remove one of them");
        }
        if (queue != QueueKind.FIFO && isOwn(Setting.KEY_ROUTING)) {
            conflict(Setting.KEY_ROUTING, Setting.QUEUE, "keys need queue=fifo; remove one of them");
        }
        if (queue == QueueKind.HANDOFF && isOwn(Setting.CAPACITY)) {
            mistakes.warning(
                    settings.describe(Setting.CAPACITY) + " has no effect, because queue=handoff has no buffer");
        }
        if (settings.get(Setting.STALL_TIMEOUT).isZero()) {
            mistakes.error(settings.describe(Setting.STALL_TIMEOUT)
                    + " would make every call a stall: write a longer time, or none");
        }
    }

    private void checkThreads() {
        int jdk = Runtime.version().feature();
        if (settings.get(Setting.VIRTUAL_THREADS)) {
            if (jdk < FIRST_JDK_WITH_VIRTUAL_THREADS) {
                mistakes.error(settings.describe(Setting.VIRTUAL_THREADS) + " needs JDK 21 or later, and this is JDK "
                        + jdk + ": use a newer JDK or remove the setting");
            }
            if (settings.get(Setting.WAIT_STRATEGY) == WaitStrategy.SPIN) {
                conflict(Setting.WAIT_STRATEGY, Setting.VIRTUAL_THREADS, "it would hold a carrier thread; use block");
            }
        }
        for (Setting<Integer> count : List.of(Setting.THREADS, Setting.MAX_THREADS, Setting.READ_THREADS)) {
            if (settings.get(count) > settings.threadLimit()) {
                mistakes.error(settings.describe(count) + " is past the limit of " + settings.threadLimit()
                        + " platform threads: lower it, or set virtual-threads=true");
            }
        }
        if (isOwn(Setting.MAX_THREADS) && settings.get(Setting.MAX_THREADS) < settings.get(Setting.THREADS)) {
            conflict(Setting.MAX_THREADS, Setting.THREADS, "raise max-threads or lower threads");
        }
    }

    private void checkOverflow() {
        QueueKind queue = settings.get(Setting.QUEUE);
        Overflow overflow = settings.get(Setting.OVERFLOW);
        boolean evicts = overflow == Overflow.DROP_OLDEST || overflow == Overflow.DROP_LOWEST;
        if ((evicts && settings.shape() == Shape.DISRUPTOR)
                || (overflow == Overflow.CALLER_RUNS && settings.shape() != Shape.EXECUTOR)) {
            mistakes.error(settings.describe(Setting.OVERFLOW) + " does not work on '" + settings.name()
                    + "', which is " + settings.shape().text() + ": use block, reject or drop-newest");
        } else if (overflow == Overflow.DROP_OLDEST && queue != QueueKind.FIFO && queue != QueueKind.LIFO) {
            conflict(Setting.OVERFLOW, Setting.QUEUE, "use queue=fifo or queue=lifo, or another overflow");
        } else if (overflow == Overflow.DROP_LOWEST && queue != QueueKind.PRIORITY) {
            conflict(Setting.OVERFLOW, Setting.QUEUE, "use queue=priority, or another overflow");
        }
    }

    /** A policy that came from {@code threadload.default} is left out where it has no meaning, and stops nothing. */
    private void checkFailurePolicies() {
        QueueKind queue = settings.get(Setting.QUEUE);
        if (isOwn(Setting.RETRY_MODE) && settings.get(Setting.RETRY_MODE) == RetryMode.DEFERRED) {
            if (settings.shape() == Shape.DISRUPTOR) {
                mistakes.error(settings.describe(Setting.RETRY_MODE) + " does not work on '" + settings.name()
                        + "', which is a Disruptor and keeps all its items in order: use in-place, or a pool");
            } else if (queue == QueueKind.HANDOFF) {
                conflict(Setting.RETRY_MODE, Setting.QUEUE, "a deferred item waits in a buffer; use another queue");
            }
        }
        if (isOwn(Setting.KEY_CAPACITY)
                && settings.get(Setting.KEY_CAPACITY) != Setting.UNLIMITED
                && queue != QueueKind.FIFO) {
            conflict(Setting.KEY_CAPACITY, Setting.QUEUE, "keys need queue=fifo; remove one of them");
        }
        if (isOwn(Setting.BATCH_FAILURE)
                && settings.get(Setting.BATCH_FAILURE) == BatchFailure.SPLIT
                && settings.get(Setting.RETRIES) == Setting.UNLIMITED
                && settings.get(Setting.RETRY_ON).equals(ExceptionClasses.read("all"))
                && settings.get(Setting.ABORT_ON).names().isEmpty()) {
            conflict(
                    Setting.BATCH_FAILURE,
                    Setting.RETRIES,
                    "a batch is split only when it has no retries left; name a bad item's exceptions in abort-on");
        }
        if (settings.get(Setting.CALL_TIMEOUT).isZero()) {
            mistakes.error(
                    settings.describe(Setting.CALL_TIMEOUT) + " would fail every call: write a longer time, or none");
        }
        for (Setting<?> setting :
                List.of(Setting.RETRY_MAX_BACKOFF, Setting.RETRY_ON, Setting.ABORT_ON, Setting.RETRY_MODE)) {
            if (isOwn(setting) && settings.get(Setting.RETRIES) == 0) {
                mistakes.warning(
                        settings.describe(setting) + " has no effect, because " + settings.describe(Setting.RETRIES));
            }
        }
    }

    private boolean isOwn(Setting<?> setting) {
        return settings.own(setting).isPresent();
    }

    private void conflict(Setting<?> one, Setting<?> other, String fix) {
        mistakes.error(settings.describe(one) + " does not go with " + settings.describe(other) + ": " + fix);
    }
}
