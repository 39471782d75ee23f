package io.threadload.core.internal.kind;

import io.threadload.core.internal.settings.Mistakes;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.settings.Text;
import io.threadload.core.internal.settings.Values;
import io.threadload.core.internal.settings.Written;
import io.threadload.spi.Kind;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The kinds that an application's class loader offers through the SPI. */
public final class Kinds {
    private static final List<String> BUILT_IN = List.of("pool", "disruptor");
    private static final List<String> SHIPPED = List.of("kafka", "jdbc");
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9]*");

    private final ClassLoader loader;
    private final Environment environment;
    private final Map<String, List<Kind>> byName = new TreeMap<>();

    private Kinds(ClassLoader loader, Environment environment) {
        this.environment = environment;
        this.loader = loader;
    }

    /** Finds the kinds. One whose name could not be selected, or would claim a common key, is an {@link IllegalStateException}. */
    public static Kinds load(ClassLoader loader, Environment environment) {
        Kinds kinds = new Kinds(loader, environment);
        for (Kind kind : ServiceLoader.load(Kind.class, loader)) {
            String name = String.valueOf(kind.name());
            if (!NAME.matcher(name).matches() || BUILT_IN.contains(name)) {
                throw new IllegalStateException(kind.getClass().getName() + " calls itself '" + Text.printable(name)
                        + "': use lower-case letters and digits, and none of " + BUILT_IN);
            }
            for (Setting<?> setting : Setting.all()) {
                if (setting.key().startsWith(name + "-")) {
                    throw new IllegalStateException(kind.getClass().getName() + " calls itself '" + name
                            + "', so it would take the setting " + setting.key() + " from every pool: rename it");
                }
            }
            kinds.byName.computeIfAbsent(name, first -> new ArrayList<>()).add(kind);
        }
        return kinds;
    }

    /** The SPI's kinds, without {@code pool} and {@code disruptor}. */
    public Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    /**
     * Reads and checks the settings of a pool whose type is not built in. It starts nothing.
     *
     * @param written by key, such as {@code batch-size} or {@code kafka.bootstrap.servers}
     * @return empty, with a mistake added, if there is no such kind or it failed; present does not mean free of mistakes
     */
    public Optional<PreparedKind> prepare(
            String poolName,
            String type,
            Type itemType,
            List<Class<?>> handledTypes,
            Map<String, Written> written,
            Mistakes mistakes) {
        String name = Values.word(type);
        Map<String, Written> own = new TreeMap<>();
        Map<String, Written> common = new HashMap<>();
        written.forEach((key, given) -> {
            if (!key.startsWith(name + ".") && !key.startsWith(name + "-")) {
                common.put(key, given);
            } else if (!Values.trim(given.text()).isEmpty()) {
                own.put(key.substring(name.length() + 1), given);
            }
        });
        Written chosen = Objects.requireNonNullElse(
                written.get(Setting.TYPE.key()), new Written("threadload." + poolName + ".type", type, false));
        Optional<Kind> kind = find(name, chosen, mistakes);
        if (kind.isEmpty()) {
            // Dotted keys belong to whichever kind was meant; to call them unknown would only hide the real mistake.
            common.keySet().removeIf(key -> key.contains("."));
        }
        kind.ifPresent(found -> applyDefaults(found, poolName, common, own));
        Settings asWritten = Settings.read(poolName, Shape.TRANSPORT, common, mistakes);
        boolean traced = isTraced(asWritten, mistakes);
        // Only the trace can travel in a message, and that needs nothing of a container's context service.
        Settings settings = asWritten.with(Setting.PROPAGATE_CONTEXT, false);
        TransportDefinition definition = new TransportDefinition(
                name,
                settings,
                traced,
                itemType,
                List.copyOf(handledTypes),
                loader,
                environment,
                own,
                mistakes,
                new AtomicReference<>(),
                new AtomicReference<>());
        try {
            return kind.map(found -> new PreparedKind(
                    settings,
                    traced,
                    Objects.requireNonNull(found.prepare(definition), "prepare returned null"),
                    definition.created(),
                    definition::transactions));
        } catch (RuntimeException | LinkageError e) {
            mistakes.error(chosen + " could not be set up: " + Text.printable(e));
            return Optional.empty();
        }
    }

    private static void applyDefaults(Kind kind, String pool, Map<String, Written> common, Map<String, Written> own) {
        for (String key : kind.takesOver()) {
            Written given = common.remove(key);
            if (given != null && !Values.trim(given.text()).isEmpty()) {
                own.put(key, given);
            }
        }
        kind.defaults()
                .forEach((key, value) -> common.merge(
                        key,
                        new Written("threadload." + pool + "." + key, value, true),
                        (given, fallback) -> Values.trim(given.text()).isEmpty() ? fallback : given));
    }

    private static boolean isTraced(Settings settings, Mistakes mistakes) {
        if (!settings.get(Setting.PROPAGATE_CONTEXT)) {
            return false;
        }
        try {
            Class.forName("io.opentelemetry.api.trace.Span", false, Kinds.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError e) {
            settings.own(Setting.PROPAGATE_CONTEXT)
                    .ifPresent(written -> mistakes.warning(written + " has no effect, because this type carries only"
                            + " the trace: add io.opentelemetry:opentelemetry-api, or remove it"));
            return false;
        }
    }

    private Optional<Kind> find(String name, Written chosen, Mistakes mistakes) {
        List<Kind> found = byName.getOrDefault(name, List.of());
        if (found.size() == 1) {
            return Optional.of(found.get(0));
        }
        if (found.isEmpty()) {
            String known = String.join(
                    ", ", Stream.concat(BUILT_IN.stream(), names().stream()).toList());
            String dependency =
                    SHIPPED.contains(name) ? "add the dependency io.threadload:threadload-" + name + ", or " : "";
            mistakes.error(chosen + " is not a known type: " + dependency + "write one of " + known);
        } else {
            mistakes.error(chosen + " could be any of "
                    + found.stream().map(kind -> kind.getClass().getName()).toList()
                    + ": keep only one of them on the class path");
        }
        return Optional.empty();
    }
}
