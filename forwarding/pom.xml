<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.switchback</groupId>
    <artifactId>switchback</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>forwarding</artifactId>
  <description>Forwards bursts of frames for one router.</description>

  <dependencies>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.auto.service</groupId>
      <artifactId>auto-service-annotations</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>stress</id>
      <properties>
        <skipTests>true</skipTests>
        <stress.ms>500</stress.ms>
        <stress.folder>${project.build.directory}/stress</stress.folder>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.openjdk.jcstress</groupId>
          <artifactId>jcstress-core</artifactId>
          <version>0.16</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compileSourceRoots><root>${project.basedir}/src/stress/java</root></compileSourceRoots>
                  <!-- Apart from the ordinary tests, whose class path lacks jcstress. -->
                  <outputDirectory>${stress.folder}/classes</outputDirectory>
                  <generatedTestSourcesDirectory>${stress.folder}/generated</generatedTestSourcesDirectory>
                  <annotationProcessorPaths combine.self="override">
                    <path>
                      <groupId>org.openjdk.jcstress</groupId>
                      <artifactId>jcstress-core</artifactId>
                      <version>0.16</version>
                    </path>
                  </annotationProcessorPaths>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.0</version>
            <executions>
              <execution>
                <phase>integration-test</phase>
                <goals><goal>exec</goal></goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <workingDirectory>${stress.folder}</workingDirectory>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>
                    -classpath %classpath${path.separator}classes org.openjdk.jcstress.Main
                    -f 1 -fsm 1 -iters 3 -time ${stress.ms} -sc false -af NONE -v
                    -jvmArgs "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED -XX:-TieredCompilation"
                  </commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
