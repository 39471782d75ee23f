package io.threadload.core.internal.outcome;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * An item with whatever must travel beside it. A queue's <em>entry</em> is either an envelope or, when there is nothing to
 * add, the bare item, so that a plain publish allocates nothing.
 *
 * @param context runs a call in the publisher's context
 * @param publishedAt when the item was published if it is to be timed, and otherwise {@link #UNTIMED}
 * @param retryState null unless the item has failed, or has gone back into the queue
 */
public record Envelope(
        Object item,
        @Nullable ItemCallback callback,
        @Nullable Executor context,
        long publishedAt,
        @Nullable RetryState retryState) {
    public static final long UNTIMED = Long.MIN_VALUE;

    public Envelope(Object item, @Nullable ItemCallback callback, @Nullable Executor context, long publishedAt) {
        this(item, callback, context, publishedAt, null);
    }

    /** The entry with a retry state. It is not timed, because its second wait would count as a part of its first. */
    public static Envelope withRetryState(Object entry, RetryState retryState) {
        Executor context = entry instanceof Envelope envelope ? envelope.context : null;
        return new Envelope(itemOf(entry), callbackOf(entry), context, UNTIMED, retryState);
    }

    public static @Nullable RetryState retryStateOf(Object entry) {
        return entry instanceof Envelope envelope ? envelope.retryState : null;
    }

    public static Object itemOf(Object entry) {
        return entry instanceof Envelope envelope ? envelope.item : entry;
    }

    public static @Nullable ItemCallback callbackOf(Object entry) {
        return entry instanceof Envelope envelope ? envelope.callback : null;
    }

    /** What an ordered queue looks at. */
    public static Object subjectOf(Object entry) {
        ItemCallback callback = callbackOf(entry);
        return callback == null ? itemOf(entry) : callback.subject(itemOf(entry));
    }

    public static boolean isWanted(Object entry) {
        ItemCallback callback = callbackOf(entry);
        try {
            return callback == null || callback.isWanted();
        } catch (Throwable e) {
            // Handling an item that is not wanted does less harm than losing one that is.
            return true;
        }
    }

    public static int earlierAttempts(Object entry) {
        ItemCallback callback = callbackOf(entry);
        try {
            return callback == null ? 0 : callback.earlierAttempts();
        } catch (Throwable e) {
            // Too many tries do less harm than too few.
            return 0;
        }
    }

    public static boolean retryElsewhere(Object entry, long pauseNanos, Throwable cause) {
        ItemCallback callback = callbackOf(entry);
        try {
            return callback != null && callback.retryElsewhere(Duration.ofNanos(pauseNanos), cause);
        } catch (Throwable e) {
            // The pool still has the item, and tries it again itself.
            return false;
        }
    }
}
