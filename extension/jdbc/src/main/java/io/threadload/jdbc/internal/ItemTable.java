package io.threadload.jdbc.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The statements by which one pool reads and completes its rows. Each change is fenced by the numbers of its leases. */
final class ItemTable {
    /**
     * A scan always starts at the oldest row, because ids do not commit in order. It sees one snapshot, so with each row it
     * finds all the rows of that key that were committed before that row was published.
     */
    private static final String SCAN_READY = """
            {indexed} SELECT id, bucket, key_hash, OCTET_LENGTH(item_value) FROM {items} i
            WHERE {ofPool} AND state = 'ready' AND {inBuckets} AND (key_hash IS NULL OR {keyIsFree})
            ORDER BY {byId} LIMIT ?""";

    private static final String SCAN_WAITING = """
            {indexed} SELECT id, bucket, key_hash, OCTET_LENGTH(item_value), {now}, due_at FROM {items}
            WHERE pool = ? AND due_at <= {later} AND {inBuckets} ORDER BY pool, due_at, id LIMIT ?""";

    private static final String LOAD =
            "{indexed} SELECT " + StoredRow.COLUMNS + " FROM {items} WHERE id = ANY(?) AND state <> 'dead'";
    private static final String DELETE = "{indexed} DELETE FROM {items} WHERE id = ANY(?) AND {leased}";

    /** Until a row is dead, {@code failed_at} is the time of its first failed try. */
    private static final String SET_ATTEMPT = "failed_at = CASE WHEN attempts = 0 THEN {now} ELSE failed_at END,"
            + " attempts = ?, cause = ? WHERE id = ? AND {leased}";

    private static final String POSTPONE =
            "{indexed} UPDATE {items} SET state = 'waiting', due_at = {later}, " + SET_ATTEMPT;
    private static final String COUNT_ATTEMPT = "{indexed} UPDATE {items} SET " + SET_ATTEMPT;
    private static final String MARK_DEAD = "{indexed} UPDATE {items} SET state = 'dead', due_at = NULL, reason = ?,"
            + " attempts = ?, cause = ?, failed_at = {now} WHERE id = ? AND {leased}";
    private static final String COUNT = """
            {indexed} SELECT COUNT(*) FROM (SELECT 1 AS one FROM {items} WHERE pool = ? AND state = 'ready'
                UNION ALL SELECT 1 FROM {items} WHERE pool = ? AND due_at IS NOT NULL LIMIT ?) unfinished""";
    private static final String COUNT_RETRIES = """
            {indexed} SELECT COUNT(*), COALESCE(MIN(failed_at), {now}), {now} FROM (SELECT bucket, attempts, failed_at
                FROM {items} WHERE pool = ? AND due_at IS NOT NULL ORDER BY pool, due_at, id LIMIT ?) waiting
            WHERE attempts > 0 AND {inBuckets}""";

    /** Counting must never take so long that the leases are renewed late. */
    private static final int MOST_COUNTED = 5_000_000;

    /** The search for retries reads rows, where the count needs only an index. */
    private static final int MOST_SEARCHED = 100_000;

    private static final String UNTRANSLATABLE = "22P05";

    private final String pool;

    /** A waiting row, and how long it has yet to wait. */
    record Waiting(RowRef row, Duration left) {}

    ItemTable(String pool) {
        this.pool = pool;
    }

    /** The oldest ready rows of the leased buckets, except those of these keys and of keys that have a waiting row. */
    List<RowRef> scanReady(Session session, LeaseSet leases, long[] exceptKeys, int limit) throws SQLException {
        Session.RowReader<RowRef> reader = row -> refOf(row, leases, RowRef.State.READY);
        return session.query(SCAN_READY, reader, pool, leases.buckets(), exceptKeys, pool, limit);
    }

    /** The waiting rows of the leased buckets that are due within the horizon, the earliest first. */
    List<Waiting> scanWaiting(Session session, LeaseSet leases, Duration horizon, int limit) throws SQLException {
        Session.RowReader<Waiting> reader =
                row -> new Waiting(refOf(row, leases, RowRef.State.WAITING), Session.between(row, 5, 6));
        return session.query(SCAN_WAITING, reader, pool, horizon.toMillis(), leases.buckets(), limit);
    }

    private static RowRef refOf(ResultSet row, LeaseSet leases, RowRef.State state) throws SQLException {
        return new RowRef(
                row.getLong(1), Session.nullableLong(row, 3), row.getLong(4), leases.of(row.getInt(2)), state);
    }

    /** By id. A row that someone has deleted since the scan is missing. */
    Map<Long, StoredRow> load(Session session, List<Delivery> deliveries) throws SQLException {
        Map<Long, StoredRow> rows = new HashMap<>(2 * deliveries.size());
        session.query(LOAD, StoredRow::read, ids(deliveries)).forEach(row -> rows.put(row.id(), row));
        return rows;
    }

    /** Returns how many it deleted. */
    int delete(Session session, List<Delivery> deliveries) throws SQLException {
        return fenced(deliveries, session.update(DELETE, ids(deliveries), pool, leaseNumbers(deliveries)));
    }

    void postpone(Session session, Delivery delivery, Outcome.Retry retry) throws SQLException {
        long millis = RowFormat.millis(retry.pause());
        long[] lease = leaseNumbers(List.of(delivery));
        change(
                delivery,
                retry.cause(),
                cause -> session.update(POSTPONE, millis, retry.attempts(), cause, delivery.id(), pool, lease));
    }

    /** For a row that failed in one batch with an earlier row of its key, and simply stays behind that one. */
    void countAttempt(Session session, Delivery delivery, Outcome.Retry retry) throws SQLException {
        long[] lease = leaseNumbers(List.of(delivery));
        change(
                delivery,
                retry.cause(),
                cause -> session.update(COUNT_ATTEMPT, retry.attempts(), cause, delivery.id(), pool, lease));
    }

    /** Returns false if the row is another instance's by now. */
    boolean markDead(Session session, Delivery delivery, Outcome.Dead dead) throws SQLException {
        long[] lease = leaseNumbers(List.of(delivery));
        return change(
                        delivery,
                        RowFormat.describe(dead.undelivered().cause()),
                        cause -> session.update(
                                MARK_DEAD, dead.reason(), dead.attempts(), cause, delivery.id(), pool, lease))
                > 0;
    }

    private static int fenced(List<Delivery> deliveries, int changed) {
        if (changed < deliveries.size()) {
            deliveries.forEach(delivery -> delivery.row().lease().doubt());
        }
        return changed;
    }

    private static int change(Delivery delivery, @Nullable String cause, Update update) throws SQLException {
        return fenced(List.of(delivery), withCause(cause, update));
    }

    /** A database whose encoding is not Unicode refuses some text, and that one statement would hold up all the rest. */
    private static int withCause(@Nullable String cause, Update update) throws SQLException {
        try {
            return update.run(cause);
        } catch (SQLException e) {
            if (cause == null || !SqlErrors.hasState(e, UNTRANSLATABLE)) {
                throw e;
            }
            return update.run(new String(cause.getBytes(US_ASCII), US_ASCII));
        }
    }

    private interface Update {
        int run(@Nullable String cause) throws SQLException;
    }

    /** How many rows of the pool are not dead. */
    long count(Session session) throws SQLException {
        return session.number(COUNT, pool, pool, MOST_COUNTED);
    }

    /** The retries in the leased buckets, among the waiting rows that are due first. */
    Retries countRetries(Session session, LeaseSet leases) throws SQLException {
        Session.RowReader<Retries> reader = row -> new Retries(row.getInt(1), Session.between(row, 2, 3));
        return session.query(COUNT_RETRIES, reader, pool, MOST_SEARCHED, leases.buckets())
                .get(0);
    }

    long highestId(Session session) throws SQLException {
        return session.number("SELECT MAX(id) FROM {items}");
    }

    boolean hasUnfinishedUpTo(Session session, long id) throws SQLException {
        String unfinished = """
                {indexed} SELECT CASE WHEN (SELECT id FROM {items} WHERE {ofPool} AND state = 'ready' ORDER BY {byId} LIMIT 1) <= ?
                    THEN 1 ELSE (SELECT COUNT(*) FROM {items} WHERE pool = ? AND due_at IS NOT NULL AND id <= ?) END""";
        return session.number(unfinished, pool, id, pool, id) > 0;
    }

    private static long[] ids(List<Delivery> deliveries) {
        return deliveries.stream().mapToLong(Delivery::id).toArray();
    }

    private static long[] leaseNumbers(List<Delivery> deliveries) {
        return deliveries.stream()
                .map(delivery -> delivery.row().lease())
                .distinct()
                .mapToLong(Lease::number)
                .toArray();
    }
}
