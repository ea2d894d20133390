package dev.meander;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meander.server.MeanderProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the tutorial's commands as they stand, but on free ports. */
@Tag("slow")
class TutorialTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"bash", "zsh"})
  void theCommandsPrintWhatThePageShows(String shell) throws Exception {
    String port = "" + MeanderProcess.freePort();
    String page =
        Files.readString(Path.of("docs/tutorial.md"))
            .replace("9000", "" + MeanderProcess.freePort())
            .replace("localhost:8080", "localhost:" + port);
    Path script = Files.writeString(folder.resolve("script"), blocks(page, "sh"));
    Path out = folder.resolve("out");
    Path errors = folder.resolve("errors");
    ProcessBuilder builder = new ProcessBuilder(shell, script.toString());
    builder
        .environment()
        .putAll(
            Map.of(
                "TMPDIR",
                folder.toString(),
                "MEANDER_SKIP_BUILD",
                "1",
                "MEANDER_URL",
                "http://localhost:" + port,
                "MEANDER_HTTP_PORT",
                port,
                "MEANDER_EMBEDDED_KAFKA_PORT",
                "" + MeanderProcess.freePort(),
                "MEANDER_EMBEDDED_REGISTRY_PORT",
                "" + MeanderProcess.freePort()));

    Process run = builder.redirectOutput(out.toFile()).redirectError(errors.toFile()).start();
    try {
      boolean ended = run.waitFor(4, TimeUnit.MINUTES);
      assertThat(Files.readString(out))
          .as("with the errors %s", Files.readString(errors))
          .isEqualToNormalizingNewlines(blocks(page, "text"));
      assertThat(ended).isTrue();
    } finally {
      run.descendants().forEach(ProcessHandle::destroyForcibly);
      run.destroyForcibly();
    }
  }

  private static String blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }
}
