plugins {
    id("com.android.application")
}

android {
    namespace = "devnet.demo"
    compileSdk = 36

    defaultConfig {
        applicationId = "devnet.demo"
        minSdk = 24
        targetSdk = 36
        versionCode = 2
        versionName = "2"
    }

    sourceSets.getByName("main").assets.directories.add("../samples")
    // Only an uncompressed asset can be memory-mapped.
    androidResources.noCompress += listOf("tflite", "bin")
}

dependencies {
    implementation(project(":"))
}
