// The library. It names no version of the plugin, so that it also builds as a module of your app.
plugins {
    id("com.android.library")
}

android {
    namespace = "devnet.library"
    compileSdk = 36
    defaultConfig.minSdk = 24

    sourceSets.getByName("main") {
        java.directories.add("java")
        assets.directories.add("assets")
    }
}

dependencies {
    implementation("com.google.ai.edge.litert:litert:1.4.2")
}
