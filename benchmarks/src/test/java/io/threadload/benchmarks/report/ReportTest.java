package io.threadload.benchmarks.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.threadload.benchmarks.harness.Row;
import io.threadload.benchmarks.harness.Trial;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
    @Test
    void theReleasedArgumentsStillWork() {
        String names = "pool pool4 work events keyed executor disruptor yield batches latency idle full trickle"
                + " allocation metrics flat kafka";

        assertThat(names.split(" ", -1))
                .allSatisfy(name -> assertThat(rows(name)).isNotEmpty());
        assertThat(Options.parse(Rows.all(), "--forks=2").runs()).isEqualTo(2);
    }

    @Test
    void rowsAreSelectedByNameGroupOrPattern() {
        assertThat(rows()).extracting(Row::name).doesNotHaveDuplicates();
        assertThat(rows("pool", "bursts")).extracting(Row::name).containsExactly("pool", "bursts/median", "bursts/p99");
        assertThat(rows("--targets", "busy-pool*", "busy-yield"))
                .extracting(Row::name)
                .containsExactly("busy-pool", "busy-pool4");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "poo",
                "(",
                "--runs=0",
                "--runs",
                "--seconds=0",
                "--seconds=NaN",
                "--seconds=121",
                "--warm-up=soon"
            })
    void aWrongArgumentIsNamed(String argument) {
        assertThatIllegalArgumentException().isThrownBy(() -> rows(argument)).withMessageContaining(argument);
    }

    @Test
    void aWarmUpReachesTheFloodsOfBothSidesAndNothingElse() {
        Options options = Options.parse(Rows.all(), "--warm-up=1.5");
        Row pool = rows("pool").get(0);
        Trial bursts = rows("bursts/median").get(0).ours();

        assertThat(options.adjust(pool.ours()).parameters()).containsEntry("warmUpMillis", "1500");
        assertThat(options.adjust(pool.peer().trial()).parameters()).containsEntry("warmUpMillis", "1500");
        assertThat(options.adjust(bursts)).isEqualTo(bursts);
        assertThat(Options.parse(Rows.all()).adjust(pool.ours())).isEqualTo(pool.ours());
    }

    @Test
    void aTargetIsReachedOnlyIfItHoldsInEveryRun() {
        Result result = new Result(rows("bursts/median").get(0));
        result.add(10, 20);
        result.add(10, 10);
        assertThat(result.line()).endsWith("| 1× | yes, 2 of 2 |");

        result.add(10, 9);
        assertThat(result.line()).contains("0.90×").endsWith("| 1× | no, 2 of 3 |");
    }

    @Test
    void aRateMissesItsTargetOnEitherSide() {
        Result result = new Result(rows("rate-limit/pool").get(0));
        List.of(9700.0, 9990.0, 10_300.0).forEach(result::add);

        assertThat(result.line()).endsWith("| no, 1 of 3 |");
    }

    @Test
    void aBaselineReplacesTheLibraryAlone(@TempDir Path root, @TempDir Path old) throws IOException {
        Path core = Files.createDirectories(old.resolve("extension/core/target/classes"));
        String kept = "benchmarks/target/classes" + File.pathSeparator + "weld.jar" + File.pathSeparator;

        assertThat(Baseline.classPath(kept + root.resolve("extension/core/target/core.jar"), root, old))
                .isEqualTo(kept + core);
        assertThatIllegalArgumentException().isThrownBy(() -> Baseline.classPath("weld.jar", root, old));
    }

    private static List<Row> rows(String... arguments) {
        return Options.parse(Rows.all(), arguments).rows();
    }
}
