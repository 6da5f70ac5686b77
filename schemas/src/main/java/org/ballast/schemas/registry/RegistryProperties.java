package org.ballast.schemas.registry;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;

/** The properties that concern the registry, under Confluent's names. Each may also start with {@code schema.registry.}. */
final class RegistryProperties {
    private static final String PREFIX = "schema.registry.";

    /** The names that Confluent's serde understands. Without the prefix, {@code ssl.*} is for the brokers. */
    private static final Pattern CONFLUENTS = Pattern.compile(
            "(basic\\.auth|bearer\\.auth|proxy|request\\.header|rule)\\..+"
                    + "|auto\\.register\\.schemas|normalize\\.schemas|use\\.(latest\\..+|schema\\.(id|guid))"
                    + "|(value\\.subject|context)\\.name\\.strategy|value\\.schema\\.id\\.serializer|schema\\.registry\\..+");

    /** The assignments that Ballast's client follows, or that ask for what it does anyway. */
    private static final Pattern FOLLOWED = Pattern.compile(
            "(url|basic\\.auth\\.user\\.info|request\\.header\\.[^=]+|auto\\.register\\.schemas)=.*"
                    + "|basic\\.auth\\.credentials\\.source=(URL|USER_INFO)"
                    + "|bearer\\.auth\\.credentials\\.source=(STATIC_TOKEN|OAUTHBEARER)"
                    + "|bearer\\.auth\\.(token|issuer\\.endpoint\\.url|client\\.id|client\\.secret|scope|logical\\.cluster|identity\\.pool\\.id)=.*"
                    + "|ssl\\.((keystore|truststore|key|keymanager|trustmanager)\\.[^=]+|protocol|provider|enabled\\.protocols|cipher\\.suites)=.*"
                    + "|ssl\\.endpoint\\.identification\\.algorithm=(?i:https)"
                    + "|(normalize\\.schemas|use\\.latest\\.version)=false"
                    + "|value\\.subject\\.name\\.strategy=.*\\.TopicNameStrategy",
            Pattern.DOTALL);

    private final SortedMap<String, String> values = new TreeMap<>();
    private final SortedSet<String> ignored = new TreeSet<>();

    RegistryProperties(Map<String, ?> properties) {
        new TreeMap<String, Object>(properties).forEach((name, given) -> {
            if (CONFLUENTS.matcher(name).matches()) {
                String local = name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name;
                String value = String.valueOf(given).strip();
                values.put(local, value);
                if (!FOLLOWED.matcher(local + "=" + value).matches()) {
                    ignored.add(name);
                }
            }
        });
    }

    /** Empty if it is not set. */
    String get(String name) {
        return values.getOrDefault(name, "");
    }

    String require(String name, String neededBy) {
        if (get(name).isEmpty()) {
            throw new ConfigException(name + " is needed with " + neededBy);
        }
        return get(name);
    }

    Map<String, String> startingWith(String prefix) {
        return values.subMap(prefix, prefix + Character.MAX_VALUE);
    }

    /** The names, never the values, of the properties that only Confluent's own serde would follow. */
    List<String> ignored() {
        return List.copyOf(ignored);
    }
}
