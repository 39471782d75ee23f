package io.threadload.core.internal.settings;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** The settings of one pool, read and checked. Immutable. */
public final class Settings {
    private final String name;
    private final Shape shape;
    private final Map<Setting<?>, Object> values;
    private final Map<Setting<?>, Written> sources;

    private Settings(String name, Shape shape, Map<Setting<?>, Object> values, Map<Setting<?>, Written> sources) {
        this.name = name;
        this.shape = shape;
        this.values = values;
        this.sources = sources;
    }

    /**
     * Reads what was written for a pool. A bad value is added to the mistakes and replaced by the default, so that checking
     * can go on.
     *
     * @param written by key, such as {@code batch-size}, without the keys that belong to an SPI kind
     */
    public static Settings read(String name, Shape shape, Map<String, Written> written, Mistakes mistakes) {
        Map<Setting<?>, Object> values = new HashMap<>();
        Map<Setting<?>, Written> sources = new HashMap<>();
        Map<String, Written> unknown = new TreeMap<>(written);
        for (Setting<?> setting : Setting.all()) {
            values.put(setting, setting.read(setting.defaultFor(shape)));
            Written given = unknown.remove(setting.key());
            if (given == null || Values.trim(given.text()).isEmpty()) {
                continue;
            }
            try {
                Object value = setting.read(given.text());
                if (setting.appliesTo(shape)) {
                    values.put(setting, value);
                    sources.put(setting, given);
                } else if (!given.inherited()) {
                    mistakes.warning(given + " has no effect on " + shape.text() + "; remove it");
                }
            } catch (IllegalArgumentException e) {
                mistakes.error(given + " is not valid: " + e.getMessage());
            }
        }
        List<String> keys = Setting.all().stream().map(Setting::key).toList();
        // The value is left out: under a mistyped key it could be a password.
        unknown.forEach((key, given) -> mistakes.error(Text.printable(given.source())
                + " is not a setting; did you mean '" + Spelling.nearest(key, keys) + "'?"));
        Settings settings = new Settings(name, shape, values, sources);
        new Combinations(settings, mistakes).check();
        return settings;
    }

    /** The defaults, for a pool that is a part of something larger. */
    public static Settings defaults(String name) {
        return read(name, Shape.POOL, Map.of(), new Mistakes());
    }

    public String name() {
        return name;
    }

    public Shape shape() {
        return shape;
    }

    @SuppressWarnings("unchecked") // Each value came from its setting's reader.
    public <V> V get(Setting<V> setting) {
        return (V) Objects.requireNonNull(values.get(setting));
    }

    public long nanos(Setting<Duration> setting) {
        return get(setting).toNanos();
    }

    /** Whether the time limit is anything but {@code none}. */
    public boolean hasLimit(Setting<Duration> setting) {
        return !get(setting).equals(Values.LONGEST);
    }

    /** A copy with one value replaced, unchecked. */
    public <V> Settings with(Setting<V> setting, V value) {
        Map<Setting<?>, Object> changed = new HashMap<>(values);
        changed.put(setting, value);
        return new Settings(name, shape, changed, sources);
    }

    /** A copy for a pool that runs none of the application's handlers, and so none of its failure policies. */
    public Settings withoutFailurePolicies() {
        return with(Setting.RETRIES, 0)
                .with(Setting.CALL_TIMEOUT, Values.LONGEST)
                .with(Setting.STALL_TIMEOUT, Values.LONGEST)
                .with(Setting.RATE_LIMIT, 0.0)
                .with(Setting.KEY_CAPACITY, Setting.UNLIMITED);
    }

    /** Whether an item that is to be tried again goes back into the queue. */
    public boolean defersRetries() {
        return get(Setting.RETRY_MODE) == RetryMode.DEFERRED
                && get(Setting.RETRIES) > 0
                && shape != Shape.DISRUPTOR
                && get(Setting.QUEUE) != QueueKind.HANDOFF;
    }

    public boolean limitsKeys() {
        return get(Setting.KEY_CAPACITY) != Setting.UNLIMITED && get(Setting.QUEUE) == QueueKind.FIFO;
    }

    /** Where the value came from; empty for a default. */
    public Optional<Written> written(Setting<?> setting) {
        return Optional.ofNullable(sources.get(setting));
    }

    /** Like {@link #written}, and also empty for what came from {@code threadload.default}. */
    public Optional<Written> own(Setting<?> setting) {
        return written(setting).filter(written -> !written.inherited());
    }

    /** The key and value, for a message. */
    public String describe(Setting<?> setting) {
        return written(setting)
                .map(Written::toString)
                .orElse("threadload." + name + "." + setting.key() + "=" + setting.defaultFor(shape)
                        + " (the default)");
    }

    public int maxThreads() {
        return Math.max(get(Setting.THREADS), get(Setting.MAX_THREADS));
    }

    public int threadLimit() {
        return get(Setting.VIRTUAL_THREADS) ? Setting.MOST_VIRTUAL_THREADS : Setting.MOST_PLATFORM_THREADS;
    }

    /** How many items can wait. */
    public int capacity() {
        int written = get(Setting.CAPACITY);
        if (shape == Shape.DISRUPTOR) {
            return Integer.highestOneBit(2 * written - 1);
        }
        return get(Setting.QUEUE) == QueueKind.HANDOFF ? 0 : written;
    }
}
