package io.threadload.core.internal.kind;

import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Text;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.settings.Written;
import io.threadload.core.internal.transaction.PoolTransactions;
import io.threadload.core.internal.transaction.TransactionServices;
import io.threadload.spi.PoolDefinition;
import io.threadload.spi.TransactionContext;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a kind sees of a pool. A message names the key and never the value, which may be a credential. */
record TransportDefinition(
        String kind,
        Settings common,
        boolean traced,
        Type itemType,
        List<Class<?>> handledTypes,
        ClassLoader classLoader,
        Environment environment,
        Map<String, Written> own,
        Mistakes mistakes,
        AtomicReference<PoolSpec> created,
        AtomicReference<@Nullable TransactionContext> foundTransactions)
        implements PoolDefinition {
    @Override
    public String name() {
        return common.name();
    }

    @Override
    public Duration shutdownTimeout() {
        return common.get(Setting.SHUTDOWN_TIMEOUT);
    }

    @Override
    public int capacity() {
        return common.capacity();
    }

    @Override
    public int maxThreads() {
        return common.maxThreads();
    }

    @Override
    public <R> Optional<R> resource(Class<R> type) {
        return environment.forPool(type, name()).map(type::cast);
    }

    @Override
    public <R> Optional<R> resource(Class<R> type, String name) {
        return environment
                .named(type, name)
                .map(type::cast)
                .or(() -> TransactionServices.fromJndi(name)
                        .filter(type::isInstance)
                        .map(type::cast));
    }

    @Override
    public Optional<TransactionContext> transactions() {
        if (foundTransactions.get() == null) {
            environment
                    .transactions()
                    .ifPresent(found -> foundTransactions.compareAndSet(null, new PoolTransactions(name(), found)));
        }
        return Optional.ofNullable(foundTransactions.get());
    }

    @Override
    public Optional<Duration> duration(String key) {
        try {
            return Optional.ofNullable(own.get(key)).map(given -> Values.duration(given.text()));
        } catch (IllegalArgumentException e) {
            mistake(key, "is not valid: " + e.getMessage());
            return Optional.empty();
        }
    }

    @Override
    public int retries() {
        return common.get(Setting.RETRIES);
    }

    @Override
    public boolean hasUndeliveredListener() {
        return Objects.requireNonNull(created.get(), "Ask this after prepare").listener() != null;
    }

    @Override
    public Map<String, String> traceHeaders() {
        return traced ? TraceHeaders.ofCurrentTrace() : Map.of();
    }

    @Override
    public Map<String, String> settings() {
        return own.entrySet().stream()
                .collect(Collectors.toUnmodifiableMap(
                        Map.Entry::getKey, entry -> Values.trim(entry.getValue().text())));
    }

    @Override
    public void mistake(String key, String text) {
        mistakes.error(source(key) + " " + text);
    }

    @Override
    public void warning(String key, String text) {
        mistakes.warning(source(key) + " " + text);
    }

    private String source(String key) {
        Written given = own.get(key);
        return Text.printable(given == null ? "threadload." + name() + "." + kind + "." + key : given.source());
    }

    @Override
    public String toString() {
        return "Pool '" + name() + "' of type " + kind;
    }
}
