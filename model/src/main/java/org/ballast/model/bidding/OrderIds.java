package org.ballast.model.bidding;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.time.Grid;

/** How the ids of Ballast's own orders and couplings begin. */
public final class OrderIds {
    /** A TSO's orders have n or direct after the prefix, and its area may share its name with a unit. */
    private static final Pattern OF_A_UNIT = Pattern.compile("(.+):[rm][0-9a-z]+\\.(?!n|direct$)[^:/]*");

    private OrderIds() {}

    /** The unit for which Ballast has made an order or a coupling with this id. */
    public static Optional<String> unitOf(String id) {
        return Optional.of(OF_A_UNIT.matcher(id))
                .filter(Matcher::matches)
                .map(match -> match.group(1).replace("%7C", "|").replace("%25", "%"));
    }

    /**
     * A prefix such as {@code coal:r18yk4.}: the owner, the market, and the frame's first step in base 36. It holds no
     * bar, which separates ids in files. If what follows holds no colon, no two owners can share an id.
     */
    public static String prefix(String owner, Gate gate, Grid grid) {
        return owner.replace("%", "%25").replace("|", "%7C")
                + (gate.process() == BalancingProcess.RR ? ":r" : ":m")
                + Integer.toString(grid.floor(gate.start()), 36)
                + '.';
    }
}
