package org.ballast.dashboard.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ShapesTest {
    record Inner(double standingMw, @JsonIgnore long offset) {}

    record Box<T>(List<T> rows) {}

    record Outer(@JsonUnwrapped Inner inner, @Nullable Instant due, Box<Caller.Role> box) {}

    @Test
    void aShapeHasTheFieldsThatAreWritten() {
        var shapes = new Shapes();
        shapes.of(Outer.class);
        JsonNode named = Json.tree(shapes.named());
        JsonNode fields = named.at("/ShapesTest.Outer/properties");

        assertThat(fields.properties())
                .extracting(Map.Entry::getKey)
                .containsExactlyElementsOf(
                        Json.tree(new Outer(new Inner(1, 2), null, new Box<>(List.of()))).properties().stream()
                                .map(Map.Entry::getKey)
                                .toList())
                .containsExactly("standing_mw", "due", "box");
        assertThat(fields.at("/due/anyOf/1/type").asText()).isEqualTo("null");
        assertThat(named.at(fields.at("/box/$ref").asText().replace("#/components/schemas", "")
                                + "/properties/rows/items/enum")
                        .toString())
                .isEqualTo("[\"operator\",\"viewer\",\"provider\"]");
    }
}
