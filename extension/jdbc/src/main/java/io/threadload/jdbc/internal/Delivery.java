package io.threadload.jdbc.internal;

import io.threadload.Undelivered;
import io.threadload.spi.Receipt;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One row on its way through the local pool. The receiving thread loads and offers it, a worker gives it its outcome, and
 * the receiving thread writes that to the table. Only the first outcome counts.
 */
final class Delivery implements Receipt {
    /** For a call that failed only because this instance lost the database or its lease. */
    private static final Duration PAUSE_AFTER_OUTAGE = Duration.ofMillis(200);

    private final RowRef row;
    private final @Nullable KeyState key;
    private final long place;
    private final JdbcSettings.Completion completion;
    private final Completions completions;
    private final AtomicReference<@Nullable Outcome> outcome = new AtomicReference<>();
    private int attempts;
    private Map<String, String> trace = Map.of();
    private boolean unreadable;

    Delivery(ScannedRows.Admitted admitted, JdbcSettings.Completion completion, Completions completions) {
        row = admitted.row();
        key = admitted.key();
        place = admitted.place();
        this.completion = completion;
        this.completions = completions;
    }

    long id() {
        return row.id();
    }

    RowRef row() {
        return row;
    }

    @Nullable
    KeyState key() {
        return key;
    }

    long place() {
        return place;
    }

    Outcome outcome() {
        return Objects.requireNonNull(outcome.get());
    }

    boolean staysInQueue() {
        return outcome() == Outcome.Simple.UNTOUCHED || outcome() instanceof Outcome.Retry;
    }

    void loaded(StoredRow stored) {
        attempts = stored.attempts();
        trace = stored.trace();
    }

    void markUnreadable() {
        unreadable = true;
    }

    @Override
    public Map<String, String> traceHeaders() {
        return trace;
    }

    @Override
    public int earlierAttempts() {
        return attempts;
    }

    @Override
    public boolean isWanted() {
        if (outcome.get() == null && row.lease().isValid() && (key == null || key.mayRun(place))) {
            return true;
        }
        leaveInTable();
        return false;
    }

    @Override
    public void handled() {
        finish(Outcome.Simple.HANDLED);
    }

    @Override
    public boolean retryLater(Duration pause, Throwable cause) {
        retry(pause, nextAttempt(), cause);
        return true;
    }

    /** The call failed through no fault of the item or the handler, so it does not count as a try. */
    void cutOff(Throwable cause) {
        retry(PAUSE_AFTER_OUTAGE, attempts, cause);
    }

    private void retry(Duration pause, int tries, Throwable cause) {
        haltAndFinish(new Outcome.Retry(pause, tries, RowFormat.describe(cause)));
    }

    @Override
    public boolean missed(Undelivered undelivered) {
        if (undelivered.reason() == Undelivered.Reason.SHUT_DOWN) {
            leaveInTable();
        } else if (completion == JdbcSettings.Completion.ATOMIC) {
            // As after a failed call, which this row may never have had, no later row commits until it is marked.
            haltAndFinish(dead(undelivered));
        } else {
            finish(dead(undelivered));
        }
        return true;
    }

    private Outcome dead(Undelivered undelivered) {
        if (unreadable) {
            return new Outcome.Dead("unreadable", attempts, undelivered);
        }
        return undelivered.reason() == Undelivered.Reason.NO_HANDLER
                ? new Outcome.Dead("no-handler", attempts, undelivered)
                : new Outcome.Dead("failed", nextAttempt(), undelivered);
    }

    private int nextAttempt() {
        return (int) Math.min(Integer.MAX_VALUE - 1L, attempts + 1L);
    }

    void leaveInTable() {
        haltAndFinish(Outcome.Simple.UNTOUCHED);
    }

    /** The key is halted first, because the receiving thread may forget it as soon as the row has its outcome. */
    private void haltAndFinish(Outcome first) {
        if (key != null && outcome.get() == null) {
            key.haltAt(place);
        }
        finish(first);
    }

    void finish(Outcome first) {
        if (outcome.compareAndSet(null, first)) {
            completions.add(this);
        }
    }
}
