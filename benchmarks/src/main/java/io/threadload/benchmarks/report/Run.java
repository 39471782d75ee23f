package io.threadload.benchmarks.report;

import io.threadload.benchmarks.harness.Fork;
import io.threadload.benchmarks.harness.Row;
import io.threadload.benchmarks.harness.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One pass over the rows. A trial that several of them share is measured once in it, and never used by another run. */
final class Run {
    private final Map<Side, Fork.Outcome> outcomes = new HashMap<>();
    private final int number;
    private final Options options;
    private final String peerClassPath;

    private record Side(Trial trial, String classPath) {}

    Run(int number, Options options, String peerClassPath) {
        this.number = number;
        this.options = options;
        this.peerClassPath = peerClassPath;
    }

    /** Adds this run's figures to the result, or its failure. */
    void measure(Result result) throws IOException, InterruptedException {
        Row row = result.row();
        Side ourSide = new Side(row.ours(), Main.CLASS_PATH);
        if (row.peer() == null) {
            if (outcome(result, ourSide, "ours") instanceof Fork.Measured ours) {
                result.add(ours.get(row.figure()));
            }
            return;
        }
        Side peerSide = new Side(row.peer().trial(), peerClassPath);
        // The sides take turns at going first, so that a drift of the machine favours neither.
        if (number % 2 == 0 && outcome(result, peerSide, "peer") instanceof Fork.Failed) {
            return;
        }
        if (outcome(result, ourSide, "ours") instanceof Fork.Measured ours
                && outcome(result, peerSide, "peer") instanceof Fork.Measured peer) {
            result.add(ours.get(row.figure()), peer.get(row.figure()));
        }
    }

    private Fork.Outcome outcome(Result result, Side side, String sideName) throws IOException, InterruptedException {
        String name = result.row().name().replace('/', '-') + "-" + sideName + "-" + number;
        Fork.Outcome outcome = outcomes.get(side);
        if (outcome == null) {
            List<String> jvmOptions = options.jvmOptions().stream()
                    .map(option -> option.replace("{name}", name))
                    .toList();
            outcome = Fork.run(options.adjust(side.trial()), options.window(), side.classPath(), jvmOptions);
            outcomes.put(side, outcome);
        }
        if (outcome instanceof Fork.Failed failed) {
            Path log = Files.writeString(Main.OUTPUT.resolve(name + ".log"), failed.report());
            result.fail(failed.reason() + " (" + log + ")");
        }
        return outcome;
    }
}
