package io.threadload.benchmarks.report;

import io.threadload.benchmarks.harness.Row;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the rows that are named, or all, from the repository's root. Progress goes to standard error and the table to
 * standard output. It exits with 1 if a row could not be measured, and with 2 on a wrong argument.
 */
public final class Main {
    static final String CLASS_PATH = System.getProperty("java.class.path");
    static final Path OUTPUT = Path.of("benchmarks", "target");

    private static final PrintStream OUT = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    private static final PrintStream ERR = new PrintStream(System.err, true, StandardCharsets.UTF_8);

    private Main() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (List.of(arguments).contains("--help")) {
            OUT.println(Options.USAGE);
            return;
        }
        Options options;
        String peerClassPath = CLASS_PATH;
        try {
            options = Options.parse(Rows.all(), arguments);
            if (options.baseline() != null) {
                peerClassPath = Baseline.classPath(CLASS_PATH, Path.of("").toAbsolutePath(), options.baseline());
            }
        } catch (IllegalArgumentException e) {
            ERR.println(e.getMessage() + "\n" + Options.USAGE);
            System.exit(2);
            return;
        }
        if (options.mode() == Options.Mode.LIST) {
            options.rows().forEach(row -> OUT.printf("%-28s %-24s %s%n", row.name(), Result.target(row), row.title()));
            return;
        }
        Files.createDirectories(OUTPUT);
        List<Result> results = measure(options, peerClassPath);
        report(options, results);
        System.exit(results.stream().anyMatch(Result::failed) ? 1 : 0);
    }

    private static List<Result> measure(Options options, String peerClassPath)
            throws IOException, InterruptedException {
        List<Result> results = options.rows().stream()
                .map(row -> new Result(inMode(row, options.mode())))
                .toList();
        for (int number = 1; number <= options.runs(); number++) {
            Run run = new Run(number, options, peerClassPath);
            for (Result result : results) {
                if (!result.failed()) {
                    run.measure(result);
                    ERR.printf("run %d  %-28s %s%n", number, result.row().name(), result.progress());
                }
            }
        }
        return results;
    }

    private static Row inMode(Row row, Options.Mode mode) {
        return switch (mode) {
            case BESIDE_PEERS, LIST -> row;
            case OURS_ALONE -> new Row(row.name(), row.title(), row.figure(), row.ours(), null, row.target());
            case BESIDE_BASELINE ->
                Row.of(row.name(), row.title(), row.figure(), row.ours()).beside("the baseline", row.ours());
        };
    }

    private static void report(Options options, List<Result> results) throws IOException {
        String conditions = "JDK " + Runtime.version().feature() + ", "
                + Runtime.getRuntime().availableProcessors() + " cores, " + options.runs() + " × "
                + options.window().toMillis() / 1000.0 + " s"
                + (options.warmUp().isZero()
                        ? ""
                        : ", after " + options.warmUp().toMillis() / 1000.0 + " s of warm-up");
        OUT.println(conditions + "\n\n" + Result.HEADER);
        results.forEach(result -> OUT.println(result.line()));
        List<Result> charted = results.stream()
                .filter(result -> result.compared() && Rows.throughput().contains(result.row()))
                .toList();
        if (!charted.isEmpty()) {
            Path chart = OUTPUT.resolve("throughput.svg");
            Files.writeString(chart, Chart.svg("Millions of items handled in a second (" + conditions + ")", charted));
            OUT.println("\nThe chart is in " + chart);
        }
    }
}
