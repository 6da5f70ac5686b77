package org.ballast.engine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClassPathTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "org/apache/kafka",
                "kafka",
                "org/apache/avro",
                "io/javalin",
                "picocli",
                "ch/qos/logback",
                "logback.xml"
            })
    void theEngineBringsNoKafkaWebServerCommandLineOrLogging(String resource) {
        assertThat(ClassLoader.getSystemResource(resource)).isNull();
    }
}
