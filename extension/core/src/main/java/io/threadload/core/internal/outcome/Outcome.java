package io.threadload.core.internal.outcome;

import org.jspecify.annotations.Nullable;

/**
 * What came of giving an item to one handler, or to several.
 *
 * @param suppressed another handler's failure, which the item's one report has no room for
 */
public record Outcome(
        Type type, @Nullable Throwable cause, @Nullable Outcome suppressed) {
    public static final Outcome UNMATCHED = new Outcome(Type.UNMATCHED, null, null);
    public static final Outcome HANDLED = new Outcome(Type.HANDLED, null, null);
    public static final Outcome DROPPED = new Outcome(Type.DROPPED, null, null);
    public static final Outcome LEFT = left(null);
    public static final Outcome HANDED_BACK = new Outcome(Type.HANDED_BACK, null, null);

    /** Where handlers disagree, the later constant is the item's outcome. */
    public enum Type {
        UNMATCHED,
        HANDLED,
        FAILED,
        DROPPED,
        LEFT,
        HANDED_BACK,
        /** Never an item's outcome: it goes back into the queue, and is tried again later. */
        DEFERRED
    }

    public static Outcome deferred(Throwable cause) {
        return new Outcome(Type.DEFERRED, cause, null);
    }

    public static Outcome failed(Throwable cause) {
        return new Outcome(Type.FAILED, cause, null);
    }

    public static Outcome left(@Nullable Throwable cause) {
        return new Outcome(Type.LEFT, cause, null);
    }

    /** The outcome of an item that had both outcomes. */
    public Outcome and(Outcome next) {
        boolean nextWins = next.type.compareTo(type) > 0;
        Outcome winner = nextWins ? next : this;
        Outcome loser = nextWins ? this : next;
        if (loser.cause == null && loser.suppressed == null) {
            return winner;
        }
        return new Outcome(winner.type, winner.cause, winner.suppressed == null ? loser : winner.suppressed.and(loser));
    }
}
