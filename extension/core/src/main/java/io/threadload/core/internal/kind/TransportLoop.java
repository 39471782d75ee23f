package io.threadload.core.internal.kind;

import io.threadload.core.internal.outcome.FailureLog;
import io.threadload.core.internal.settings.Text;
import io.threadload.core.internal.sync.Backoff;
import io.threadload.spi.Action;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The loop of the receiving or the maintenance thread: it calls the transport again and again, and backs off after a failure. */
final class TransportLoop {
    private static final long FIRST_PAUSE = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long LONGEST_PAUSE = TimeUnit.SECONDS.toNanos(2);

    /** Longer than the longest pause, so that health does not flap while every other try fails. */
    private static final long UNHEALTHY_FOR = TimeUnit.SECONDS.toNanos(5);

    private final String role;
    private final String verb;
    private final Action step;
    private volatile @Nullable Failure lastFailure;

    private record Failure(String text, long at, int inARow) {}

    /** The role names the thread, and the verb follows "could not" in messages. */
    TransportLoop(String role, String verb, Action step) {
        this.role = role;
        this.verb = verb;
        this.step = step;
    }

    void start(TransportThreads threads, FailureLog log) {
        threads.start(role, () -> run(threads, log));
    }

    private void run(TransportThreads threads, FailureLog log) {
        long pause = 0;
        while (!threads.awaitStop(pause)) {
            try {
                pause = 0;
                step.run();
            } catch (Throwable e) {
                if (!threads.isStopped()) {
                    int earlier = recentFailure().map(Failure::inARow).orElse(0);
                    lastFailure = new Failure(Text.printable(e), System.nanoTime(), earlier + 1);
                    log.warn("could not " + verb + ", and will try again", e);
                    pause = Backoff.nanos(FIRST_PAUSE, earlier, LONGEST_PAUSE);
                }
            }
        }
    }

    private Optional<Failure> recentFailure() {
        return Optional.ofNullable(lastFailure).filter(failure -> System.nanoTime() - failure.at() < UNHEALTHY_FOR);
    }

    Optional<String> healthProblem() {
        return recentFailure().map(failure -> "it cannot " + verb + ": " + failure.text());
    }
}
