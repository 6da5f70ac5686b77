package org.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    @Test
    void theArchiveRunsTheDemoUnderAPathWithSpaces(@TempDir Path temp) throws Exception {
        Path place = Files.createDirectories(temp.resolve("a place with spaces"));
        Path archive;
        try (var built = Files.newDirectoryStream(Ballast.ROOT.resolve("cli/target"), "ballast-*.tar.gz")) {
            archive = built.iterator().next();
        }
        assertThat(Ballast.tool(place, "tar", "-xzf", archive.toString(), "--strip-components", "1")
                        .code())
                .isZero();
        assertThat(place.resolve("lib")).isDirectoryNotContaining("glob:**/rocksdb*");
        assertThat(place.resolve("ballast.cmd")).content().contains("\r\n").doesNotContainPattern("[^\r]\n");

        Ballast.Ended demo = Ballast.tool(temp, place.resolve("ballast").toString(), "demo", "--out", "my results");

        assertThat(demo.code()).as(demo.out()).isZero();
        assertThat(demo.out()).doesNotContain("Exception", "WARN", "HiGHS").contains("Decisions 100%");
        assertThat(Ballast.rows(temp.resolve("my results"), "activations.csv").stream()
                        .map(row -> row.substring(0, row.indexOf(',')))
                        .distinct())
                .containsExactlyInAnyOrder("rr", "mfrr", "bm");
        assertThat(temp.resolve("my results/report.html")).isNotEmptyFile();
        Ballast.succeed("audit", place.resolve("examples/three-areas"), temp.resolve("my results"));
    }
}
