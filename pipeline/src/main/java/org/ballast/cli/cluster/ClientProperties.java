package org.ballast.cli.cluster;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ballast.model.input.BadInputException;

/** Kafka's and the registry's client properties, from a file and from the environment. */
final class ClientProperties {
    private static final String PREFIX = "BALLAST_KAFKA_";

    private ClientProperties() {}

    static Map<String, String> read(Path file) throws IOException {
        var properties = new Properties();
        try {
            // An editor's byte order mark would otherwise become part of the first name.
            properties.load(new StringReader(Files.readString(file).replaceFirst("^\\uFEFF", "")));
        } catch (CharacterCodingException | IllegalArgumentException unreadable) {
            throw new BadInputException("--client-config", file + " is not a properties file in UTF-8");
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(name -> name, properties::getProperty));
    }

    /** {@code BALLAST_KAFKA_SASL_MECHANISM} sets {@code sasl.mechanism}. */
    static Map<String, String> of(Map<String, String> environment) {
        var properties = new TreeMap<String, String>();
        environment.forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                properties.put(
                        name.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.'), value);
            }
        });
        return properties;
    }
}
