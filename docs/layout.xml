<!-- Doxygen's layout: our names for the tabs, and each group's description before its members. -->
<doxygenlayout version="1.0">
  <navindex>
    <tab type="mainpage" title="Overview"/>
    <tab type="pages" title="Manual" intro="The pages, in the order in which to read them:"/>
    <tab type="modules" title="API reference" intro="The interface, by concept:"/>
    <tab type="classlist" title="Structs" intro="All public structs:"/>
    <tab type="filelist" title="Headers" intro="All public headers:"/>
    <tab type="globals" title="Index"/>
  </navindex>
  <group>
    <detaileddescription title="Description"/>
    <memberdecl>
      <nestedgroups title="Parts"/>
      <classes title="Structs"/>
      <typedefs title="Types"/>
      <enums title="Constants"/>
      <functions/>
    </memberdecl>
    <memberdef>
      <inlineclasses title="Structs in detail"/>
      <typedefs title="Types in detail"/>
      <enums title="Constants in detail"/>
      <functions title="Functions in detail"/>
    </memberdef>
  </group>
</doxygenlayout>
