package io.threadload.benchmarks.report;

import io.threadload.benchmarks.Throughput;
import io.threadload.benchmarks.harness.Row;
import io.threadload.benchmarks.harness.Trial;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The command line. */
record Options(
        List<Row> rows,
        int runs,
        Duration window,
        Duration warmUp,
        List<String> jvmOptions,
        Mode mode,
        @Nullable Path baseline) {
    static final String USAGE = """
            Usage: run-benchmarks [option...] [row...]
              row             a name, its part before the slash, or a pattern with *; all rows if none is given
              --list          lists the rows instead of running them
              --targets       only the rows that have a target
              --runs=N        1 to 99, by default 3; --forks=N is the same
              --seconds=S     for one side in one run: 0.01 to 120, by default 3
              --warm-up=S     floods for so long before a throughput row is measured; by default not at all
              --ours          leaves out the peers
              --baseline=DIR  in place of each peer, our side on the classes of the compiled checkout in DIR
              --jvm=OPTION    for every measuring JVM; repeat it for more; {name} becomes the row, side and run""";

    enum Mode {
        BESIDE_PEERS,
        OURS_ALONE,
        BESIDE_BASELINE,
        LIST
    }

    /** Throws an {@link IllegalArgumentException} that names the argument at fault. */
    static Options parse(List<Row> known, String... arguments) {
        List<Predicate<Row>> names = new ArrayList<>();
        List<String> jvmOptions = new ArrayList<>();
        Predicate<Row> wanted = row -> true;
        int runs = 3;
        Duration window = Duration.ofSeconds(3);
        Duration warmUp = Duration.ZERO;
        Mode mode = Mode.BESIDE_PEERS;
        Path baseline = null;
        for (String argument : arguments) {
            int equals = argument.indexOf('=');
            String value = argument.substring(equals + 1);
            switch (equals < 0 ? argument : argument.substring(0, equals + 1)) {
                case "--runs=", "--forks=" -> runs = runs(argument, value);
                case "--seconds=" -> window = seconds(argument, value);
                case "--warm-up=" -> warmUp = seconds(argument, value);
                case "--jvm=" -> jvmOptions.add(value);
                case "--targets" -> wanted = row -> row.target() != null;
                case "--list" -> mode = change(mode, Mode.LIST);
                case "--ours" -> mode = change(mode, Mode.OURS_ALONE);
                case "--baseline=" -> {
                    mode = change(mode, Mode.BESIDE_BASELINE);
                    baseline = Path.of(value);
                }
                default -> names.add(named(argument, known));
            }
        }
        Predicate<Row> named = names.stream().reduce(Predicate::or).orElse(row -> true);
        List<Row> rows = known.stream().filter(named.and(wanted)).toList();
        require(!rows.isEmpty(), "None of these rows has a target.");
        return new Options(rows, runs, window, warmUp, jvmOptions, mode, baseline);
    }

    /** The trial as these options have it run. */
    Trial adjust(Trial trial) {
        return warmUp.isZero() || trial.measurement() != Throughput.class
                ? trial
                : trial.with("warmUpMillis", warmUp.toMillis());
    }

    private static int runs(String argument, String value) {
        require(value.matches("[1-9][0-9]?"), "'" + argument + "' needs a number from 1 to 99.");
        return Integer.parseInt(value);
    }

    private static Duration seconds(String argument, String value) {
        double seconds = value.matches("[0-9]*\\.?[0-9]+") ? Double.parseDouble(value) : 0;
        require(seconds >= 0.01 && seconds <= 120, "'" + argument + "' needs a number from 0.01 to 120.");
        return Duration.ofMillis(Math.round(seconds * 1000));
    }

    private static Mode change(Mode from, Mode to) {
        require(from == Mode.BESIDE_PEERS || from == to, "Give only one of --list, --ours and --baseline.");
        return to;
    }

    private static Predicate<Row> named(String argument, List<Row> known) {
        Pattern pattern = Pattern.compile(Pattern.quote(argument).replace("*", "\\E.*\\Q") + "(/.*)?");
        Predicate<Row> named = row -> pattern.matcher(row.name()).matches();
        require(known.stream().anyMatch(named), "Unknown argument '" + argument + "'. --list shows the rows.");
        return named;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
