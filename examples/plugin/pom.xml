<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>example-plugin</artifactId>
  <version>1.0</version>
  <description>An estimator, a model and a covariance structure for Dusky.</description>

  <properties>
    <dusky.version>0.2.0</dusky.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <!-- The command line supplies these two, so the plugin is one small jar. -->
    <dependency>
      <groupId>dev.dusky</groupId>
      <artifactId>dusky-core</artifactId>
      <version>${dusky.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.dusky</groupId>
      <artifactId>dusky-contracts</artifactId>
      <version>${dusky.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- The tests of the model and the structure need a method that gives a likelihood. -->
    <dependency>
      <groupId>dev.dusky</groupId>
      <artifactId>dusky-estimators-laplace</artifactId>
      <version>${dusky.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
      </plugin>
    </plugins>
  </build>
</project>
