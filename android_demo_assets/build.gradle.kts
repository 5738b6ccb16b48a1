plugins {
    id("com.android.application") version "8.13.0"
}

android {
    namespace = "devnet.demo"
    compileSdk = 36

    defaultConfig {
        applicationId = "devnet.demo"
        minSdk = 24
        targetSdk = 36
        versionCode = 1
        versionName = "1"
    }

    // `java/` and `assets/` are what other apps copy, so the demo's own files stay apart.
    sourceSets.getByName("main") {
        manifest.srcFile("demo/AndroidManifest.xml")
        java.srcDirs("java", "demo")
        assets.srcDirs("assets")
    }
}

dependencies {
    implementation("com.google.ai.edge.litert:litert:1.4.2")
}
