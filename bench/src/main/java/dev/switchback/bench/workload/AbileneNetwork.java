package dev.switchback.bench.workload;

import dev.switchback.planner.format.NetworkFiles;

/** The Abilene backbone, from the Internet Topology Zoo (CC BY 4.0), with delays from great-circle distances. */
public final class AbileneNetwork {
    private static final String LINKS = """
            source,target,delay
            New York,Chicago,5.7
            New York,Washington,1.6
            Chicago,Indianapolis,1.3
            Washington,Atlanta,4.4
            Seattle,Sunnyvale,5.7
            Seattle,Denver,8.2
            Sunnyvale,Los Angeles,2.5
            Sunnyvale,Denver,7.5
            Los Angeles,Houston,11.0
            Denver,Kansas City,4.5
            Kansas City,Houston,5.2
            Kansas City,Indianapolis,3.7
            Houston,Atlanta,5.6
            Atlanta,Indianapolis,3.4
            """;

    private AbileneNetwork() {}

    /** The network, to be read with generated demands between all of its 110 pairs. */
    public static NetworkFiles files() {
        return NetworkFiles.ofText("abilene.csv", LINKS);
    }
}
