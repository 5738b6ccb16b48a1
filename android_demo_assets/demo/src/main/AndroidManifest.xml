<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android">
  <queries>
    <intent>
      <action android:name="android.intent.action.TTS_SERVICE" />
    </intent>
  </queries>
  <application android:allowBackup="false" android:label="devnet" android:theme="@android:style/Theme.Material.NoActionBar">
    <activity
        android:name="devnet.demo.MainActivity"
        android:configChanges="orientation|screenSize|screenLayout|smallestScreenSize"
        android:exported="true"
        android:windowSoftInputMode="adjustResize|stateHidden">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
      <intent-filter>
        <action android:name="android.intent.action.SEND" />
        <category android:name="android.intent.category.DEFAULT" />
        <data android:mimeType="image/*" />
      </intent-filter>
    </activity>
    <provider
        android:name="devnet.demo.CameraFile"
        android:authorities="${applicationId}.camera"
        android:exported="false"
        android:grantUriPermissions="true" />
  </application>
</manifest>
