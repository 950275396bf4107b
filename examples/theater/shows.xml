<shows>
  <show>
    <title>The Tempest</title>
    <by>Ines</by>
    <year>2019</year>
  </show>
  <show>
    <title>Uncle Vanya</title>
    <year>2021</year>
  </show>
  <show>
    <title>Antigone</title>
    <by>Noor</by>
  </show>
</shows>
