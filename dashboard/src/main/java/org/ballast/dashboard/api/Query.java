package org.ballast.dashboard.api;

import java.util.function.Function;
import org.ballast.dashboard.owner.Sight;
import org.ballast.dashboard.web.Parameters;
import org.jspecify.annotations.Nullable;

/** The parameters of a page's request, and what its sender may see. */
final class Query extends Parameters {
    private final Sight sight;

    Query(Function<String, @Nullable String> parameters, Sight sight) {
        super(parameters);
        this.sight = sight;
    }

    Sight sight() {
        return sight;
    }

    /** The parameters of one of several tables, which begin with its name, as in {@code cuts_page}. */
    Query table(String table) {
        return new Query(
                name -> text(name.equals(Csv.PARAMETER) ? name : table + "_" + name)
                        .orElse(null),
                sight);
    }
}
