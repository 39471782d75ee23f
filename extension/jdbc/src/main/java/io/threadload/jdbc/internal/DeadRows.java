package io.threadload.jdbc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.threadload.jdbc.DeadRow;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Lists, replays and discards one pool's dead rows, on the caller's thread and in its JTA transaction. */
public final class DeadRows {
    private static final String LIST = "SELECT " + StoredRow.COLUMNS + ", item_key, reason, cause,"
            + " COALESCE(failed_at, created_at) AS given_up_at FROM {items} WHERE pool = ? AND state = 'dead' AND id > ?"
            + " ORDER BY id LIMIT ?";
    private static final String REPLAY =
            "UPDATE {items} SET state = 'ready', attempts = 0, reason = NULL, cause = NULL,"
                    + " failed_at = NULL WHERE pool = ? AND state = 'dead'";

    private final TableContext context;
    private final String pool;

    private record Row(
            long id,
            Optional<String> key,
            Optional<Object> item,
            String reason,
            Optional<String> cause,
            int attempts,
            Instant failedAt)
            implements DeadRow {}

    DeadRows(TableContext context) {
        this.context = context;
        pool = context.pool().name();
    }

    public List<DeadRow> list(long afterId, int limit) {
        if (limit < 1) {
            throw new IllegalArgumentException("The limit must be at least 1, and is " + limit);
        }
        return run("list its dead rows", session -> session.query(LIST, this::read, pool, afterId, limit));
    }

    private DeadRow read(ResultSet row) throws SQLException {
        StoredRow stored = StoredRow.read(row);
        return new Row(
                stored.id(),
                Optional.ofNullable(row.getBytes("item_key")).map(key -> new String(key, UTF_8)),
                itemOf(stored),
                Objects.requireNonNullElse(row.getString("reason"), "failed"),
                Optional.ofNullable(row.getString("cause")),
                stored.attempts(),
                row.getObject("given_up_at", OffsetDateTime.class).toInstant());
    }

    private Optional<Object> itemOf(StoredRow stored) {
        try {
            return Optional.of(context.format().read(stored.type(), stored.value()));
        } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError unreadable) {
            return Optional.empty();
        }
    }

    public boolean replay(long id) {
        return replayed(run("replay a row", session -> session.update(REPLAY + " AND id = ?", pool, id))) > 0;
    }

    public int replayAll() {
        return replayed(run("replay its dead rows", session -> session.update(REPLAY, pool)));
    }

    private int replayed(int rows) {
        context.scans().expectCommit();
        return rows;
    }

    public boolean discard(long id) {
        String discard = "DELETE FROM {items} WHERE pool = ? AND state = 'dead' AND id = ?";
        return run("discard a row", session -> session.update(discard, pool, id)) > 0;
    }

    private <R> R run(String what, Session.Work<R> work) {
        try {
            return context.database().forCaller(work);
        } catch (SQLException e) {
            throw context.database().failure(what, e);
        }
    }
}
