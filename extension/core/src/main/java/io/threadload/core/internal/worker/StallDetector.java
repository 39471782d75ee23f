package io.threadload.core.internal.worker;

import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.outcome.FailureLog;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds calls that run longer than {@code stall-timeout}. Its thread exists only where that is set, and only reads. */
public final class StallDetector extends Watcher {
    private final FailureLog log;
    private final Duration timeout;
    private Map<WorkerHandle, Long> logged = Map.of();

    StallDetector(WorkerSet workers, FailureLog log, Duration timeout) {
        super(workers);
        this.log = log;
        this.timeout = timeout;
    }

    /** Describes a stalled call, if there is one. Any thread may ask. */
    public Optional<String> stall() {
        return workers.handles().stream()
                .filter(worker -> nanosLeft(worker.callStarted()) <= 0)
                .findFirst()
                .map(this::describe);
    }

    @Override
    long look() {
        Map<WorkerHandle, Long> stalled = new HashMap<>();
        long pause = timeout.toNanos();
        for (WorkerHandle worker : workers.handles()) {
            long started = worker.callStarted();
            long left = nanosLeft(started);
            if (left > 0) {
                pause = Math.min(pause, left);
            } else {
                stalled.put(worker, started);
                if (!Objects.equals(logged.get(worker), started)) {
                    log.warn(describe(worker), worker.stack());
                }
            }
        }
        logged = stalled;
        return pause;
    }

    private long nanosLeft(long started) {
        return started == WorkerHandle.NO_CALL ? Long.MAX_VALUE : started + timeout.toNanos() - System.nanoTime();
    }

    private String describe(WorkerHandle worker) {
        return "worker " + worker.index + " has stalled: its call has run for more than " + timeout.toMillis() + " ms";
    }
}
