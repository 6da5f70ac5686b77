package org.ballast.cli.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javassist.bytecode.AccessFlag;
import javassist.bytecode.ClassFile;
import javassist.bytecode.ConstPool;
import org.ballast.cli.Ballast;
import org.ballast.cli.pipeline.TinyGrid;
import org.ballast.dashboard.WebServer;
import org.ballast.schemas.topic.Cluster;
import org.ballast.schemas.topic.Topics;

/** What users' scripts and programs can lean on, as one fact a line. An addition only adds lines. */
final class Surface {
    private static final Pattern SUBSTITUTION = Pattern.compile("\\$\\{(BALLAST_\\w+)");

    private Surface() {}

    static void assertKept(List<String> released, List<String> today) {
        assertThat(released)
                .isNotEmpty()
                .filteredOn(fact -> !today.contains(fact))
                .as("released facts that no longer hold")
                .isEmpty();
    }

    /** The variables that no flag stands for: those that the code, the launcher or the logging names by itself. */
    static List<String> variables() throws IOException {
        var names = new TreeSet<String>();
        for (ClassFile type : JavaApi.classes().values()) {
            ConstPool constants = type.getConstPool();
            for (int index = 1; index < constants.getSize(); index++) {
                if (constants.getTag(index) == ConstPool.CONST_String
                        && constants.getStringInfo(index).matches("BALLAST_\\w+")) {
                    names.add(constants.getStringInfo(index));
                }
            }
        }
        for (String file : List.of("ballast", "cli/src/main/resources/logback.xml")) {
            SUBSTITUTION
                    .matcher(Files.readString(Ballast.ROOT.resolve(file)))
                    .results()
                    .forEach(found -> names.add(found.group(1)));
        }
        return List.copyOf(names);
    }

    static List<String> topics() {
        return Topics.ALL.stream()
                .map(topic -> "%s holds %s on %s"
                        .formatted(
                                topic.name(),
                                topic.type().getName(),
                                topic.partitioned() ? "the namespace's partitions" : "one partition"))
                .toList();
    }

    /** Each public enum's constants with their ordinals, which japicmp does not compare. */
    static List<String> constants(SortedMap<String, ClassFile> classes) {
        var facts = new ArrayList<String>();
        for (ClassFile type : classes.values()) {
            int ordinal = 0;
            for (var field : type.getFields()) {
                if ((field.getAccessFlags() & AccessFlag.ENUM) != 0 && JavaApi.isVisible(type, classes)) {
                    facts.add(type.getName() + "." + field.getName() + " is constant " + ordinal++);
                }
            }
        }
        return facts;
    }

    /** The files, columns and summary keys of a run. It leaves load unserved, so that the summary lists a shortfall. */
    static List<String> results(Path temp) throws IOException {
        Path out = temp.resolve("shortfall");
        Ballast.succeed(
                "run", TinyGrid.write(temp, TinyGrid.forecast("09:00:00", -500)), "--out", out, "--engine", "direct");
        var facts = new ArrayList<String>();
        for (String file : Archives.read(out).keySet()) {
            facts.add(file + " is written");
            List<String> columns = file.endsWith(".csv") ? Digests.header(out.resolve(file)) : List.of();
            for (int place = 0; place < columns.size(); place++) {
                facts.add(file + " has " + columns.get(place) + " as column " + (place + 1));
            }
        }
        Digests.summary(out)
                .forEach((key, value) -> facts.add("summary.json has " + key + " as a " + value.getNodeType()));
        return facts;
    }

    /** What the dashboard answers to each request, on a namespace that holds a finished run. */
    static List<String> routes(Cluster finished, List<String> requests) throws IOException, InterruptedException {
        var facts = new ArrayList<String>();
        HttpClient client = HttpClient.newHttpClient();
        try (var server = WebServer.start(finished, new WebServer.Options("127.0.0.1", 0, null, true), List.of())) {
            await().atMost(Ballast.PATIENCE)
                    .until(() ->
                            Ballast.get(server.url() + "/api/status").body().contains("\"finished\""));
            for (String request : requests) {
                var answer = client.send(
                        HttpRequest.newBuilder(URI.create(server.url() + request))
                                .build(),
                        HttpResponse.BodyHandlers.ofInputStream());
                String type =
                        answer.headers().firstValue("Content-Type").orElse("").replaceAll(";.*", "");
                facts.add(request + " answers " + (answer.statusCode() == 200 ? "with " + type : answer.statusCode()));
                try (InputStream body = answer.body()) {
                    if (type.equals("application/json")) {
                        new ObjectMapper()
                                .readTree(body)
                                .fieldNames()
                                .forEachRemaining(key -> facts.add(request + " has " + key));
                    }
                }
            }
        }
        return facts;
    }
}
