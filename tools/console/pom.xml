<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.sluice</groupId>
    <artifactId>sluice</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>console</artifactId>
  <description>The web console's files. They use only the public API, and projection-service serves them.</description>

  <build>
    <resources>
      <resource>
        <!-- A file's path here is its URL: Quarkus serves META-INF/resources from any jar, in a native binary too. -->
        <directory>src/main/web</directory>
        <targetPath>META-INF/resources</targetPath>
      </resource>
    </resources>
  </build>
</project>
