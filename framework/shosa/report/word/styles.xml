<?xml version="1.0" encoding="UTF-8"?>
<!-- Word's counterpart of style.css. Headings, captions and lists have Word's own names, so that they take on the look of
     the document into which they are pasted. Sizes of letters are in half points, and lengths in twentieths of a point. -->
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:docDefaults>
    <w:rPrDefault><w:rPr>
      <w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="MS PGothic" w:cs="Arial"/>
      <w:sz w:val="18"/><w:lang w:val="en-GB" w:eastAsia="ja-JP"/>
    </w:rPr></w:rPrDefault>
    <w:pPrDefault><w:pPr><w:spacing w:line="259" w:lineRule="auto"/></w:pPr></w:pPrDefault>
  </w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="Normal">
    <w:name w:val="Normal"/><w:qFormat/>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaText">
    <w:name w:val="Shosa Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="80" w:after="80"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Title">
    <w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:next w:val="ShosaText"/><w:qFormat/>
    <w:pPr><w:pBdr><w:bottom w:val="single" w:sz="12" w:space="10" w:color="14365C"/></w:pBdr><w:spacing w:before="100" w:after="480"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="14365C"/><w:sz w:val="44"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Subtitle">
    <w:name w:val="Subtitle"/><w:basedOn w:val="Normal"/><w:next w:val="ShosaText"/><w:qFormat/>
    <w:pPr><w:spacing w:before="2000" w:after="0"/></w:pPr>
    <w:rPr><w:color w:val="555555"/><w:sz w:val="26"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading1">
    <w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:next w:val="ShosaText"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="0" w:after="140"/><w:outlineLvl w:val="0"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="14365C"/><w:sz w:val="30"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading2">
    <w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:next w:val="ShosaText"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:pBdr><w:bottom w:val="single" w:sz="6" w:space="1" w:color="14365C"/></w:pBdr><w:spacing w:before="280" w:after="100"/><w:outlineLvl w:val="1"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="14365C"/><w:sz w:val="22"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading3">
    <w:name w:val="heading 3"/><w:basedOn w:val="Normal"/><w:next w:val="ShosaText"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="200" w:after="60"/><w:outlineLvl w:val="2"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="14365C"/><w:sz w:val="19"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Heading4">
    <w:name w:val="heading 4"/><w:basedOn w:val="Heading3"/><w:next w:val="ShosaText"/><w:qFormat/>
    <w:pPr><w:outlineLvl w:val="3"/></w:pPr>
    <w:rPr><w:sz w:val="18"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="TOCHeading">
    <w:name w:val="TOC Heading"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:keepNext/><w:spacing w:before="480" w:after="140"/></w:pPr>
    <w:rPr><w:b/><w:color w:val="14365C"/><w:sz w:val="30"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="TOC1">
    <w:name w:val="toc 1"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:tabs><w:tab w:val="right" w:leader="dot" w:pos="9751"/></w:tabs><w:spacing w:before="0" w:after="60"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Caption">
    <w:name w:val="caption"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="120" w:after="100"/><w:jc w:val="center"/></w:pPr>
    <w:rPr><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="ListBullet">
    <w:name w:val="List Bullet"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:numPr><w:numId w:val="1"/></w:numPr><w:spacing w:before="20" w:after="20"/></w:pPr>
    <w:rPr><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Header">
    <w:name w:val="header"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:pBdr><w:bottom w:val="single" w:sz="4" w:space="2" w:color="999999"/></w:pBdr></w:pPr>
    <w:rPr><w:color w:val="555555"/><w:sz w:val="15"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:styleId="Footer">
    <w:name w:val="footer"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:tabs><w:tab w:val="right" w:pos="9751"/></w:tabs></w:pPr>
    <w:rPr><w:color w:val="555555"/><w:sz w:val="15"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaLetterhead">
    <w:name w:val="Shosa Letterhead"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:spacing w:before="200" w:after="0"/></w:pPr>
    <w:rPr><w:b/><w:sz w:val="28"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaTerm">
    <w:name w:val="Shosa Term"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:keepNext/><w:spacing w:before="80" w:after="20"/></w:pPr>
    <w:rPr><w:b/><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaAside">
    <w:name w:val="Shosa Aside"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:spacing w:before="20" w:after="20"/></w:pPr>
    <w:rPr><w:color w:val="555555"/><w:sz w:val="15"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaFigure">
    <w:name w:val="Shosa Figure"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:keepNext/><w:spacing w:before="140" w:after="0"/><w:jc w:val="center"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaGap">
    <w:name w:val="Shosa Gap"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:spacing w:line="80" w:lineRule="exact"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaWarning">
    <w:name w:val="Shosa Warning"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:keepLines/><w:pBdr><w:left w:val="single" w:sz="20" w:space="5" w:color="A86400"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="FDF4E3"/><w:spacing w:before="100" w:after="100"/><w:ind w:left="140"/></w:pPr>
    <w:rPr><w:sz w:val="17"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaNote">
    <w:name w:val="Shosa Note"/><w:basedOn w:val="ShosaWarning"/>
    <w:pPr><w:pBdr><w:left w:val="single" w:sz="8" w:space="5" w:color="8396AB"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="F4F6F9"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaStop">
    <w:name w:val="Shosa No Answer"/><w:basedOn w:val="ShosaWarning"/>
    <w:pPr><w:pBdr><w:left w:val="single" w:sz="20" w:space="5" w:color="A11A12"/></w:pBdr><w:shd w:val="clear" w:color="auto" w:fill="FBECEB"/></w:pPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaCell">
    <w:name w:val="Shosa Cell"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:spacing w:before="20" w:after="20"/></w:pPr>
    <w:rPr><w:sz w:val="16"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaCellSmall">
    <w:name w:val="Shosa Cell Small"/><w:basedOn w:val="ShosaCell"/>
    <w:rPr><w:sz w:val="14"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaCellSmallest">
    <w:name w:val="Shosa Cell Smallest"/><w:basedOn w:val="ShosaCell"/>
    <w:rPr><w:sz w:val="13"/></w:rPr>
  </w:style>
  <w:style w:type="paragraph" w:customStyle="1" w:styleId="ShosaCellMissed">
    <w:name w:val="Shosa Cell Missed"/><w:basedOn w:val="ShosaCell"/>
    <w:rPr><w:color w:val="A11A12"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaSymbol">
    <w:name w:val="Shosa Symbol"/>
    <w:rPr><w:rFonts w:ascii="Cambria" w:hAnsi="Cambria"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaSmall">
    <w:name w:val="Shosa Small"/>
    <w:rPr><w:color w:val="555555"/><w:sz w:val="14"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaBasis">
    <w:name w:val="Shosa Basis"/>
    <w:rPr><w:color w:val="14365C"/><w:sz w:val="14"/><w:shd w:val="clear" w:color="auto" w:fill="E6EDF4"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaPass">
    <w:name w:val="Shosa Pass"/>
    <w:rPr><w:b/><w:color w:val="17602F"/><w:bdr w:val="single" w:sz="6" w:space="1" w:color="17602F"/><w:shd w:val="clear" w:color="auto" w:fill="EAF5ED"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaFail">
    <w:name w:val="Shosa Fail"/>
    <w:rPr><w:b/><w:color w:val="A11A12"/><w:bdr w:val="double" w:sz="6" w:space="1" w:color="A11A12"/><w:shd w:val="clear" w:color="auto" w:fill="FBECEB"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaUnjudged">
    <w:name w:val="Shosa Not Judged"/>
    <w:rPr><w:color w:val="555555"/><w:bdr w:val="dotted" w:sz="6" w:space="1" w:color="555555"/></w:rPr>
  </w:style>
  <w:style w:type="character" w:customStyle="1" w:styleId="ShosaUnanswered">
    <w:name w:val="Shosa Unanswered"/>
    <w:rPr><w:b/><w:bdr w:val="double" w:sz="6" w:space="1" w:color="333333"/><w:shd w:val="clear" w:color="auto" w:fill="DDDDDD"/></w:rPr>
  </w:style>
  <w:style w:type="table" w:default="1" w:styleId="TableNormal">
    <w:name w:val="Normal Table"/>
    <w:tblPr><w:tblCellMar><w:left w:w="108" w:type="dxa"/><w:right w:w="108" w:type="dxa"/></w:tblCellMar></w:tblPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="ShosaFacts">
    <w:name w:val="Shosa Facts"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr><w:tblCellMar><w:left w:w="57" w:type="dxa"/><w:right w:w="57" w:type="dxa"/></w:tblCellMar></w:tblPr>
  </w:style>
  <w:style w:type="table" w:customStyle="1" w:styleId="ShosaTable">
    <w:name w:val="Shosa Table"/><w:basedOn w:val="TableNormal"/>
    <w:tblPr>
      <w:tblBorders><w:bottom w:val="single" w:sz="2" w:space="0" w:color="C8C8C8"/><w:insideH w:val="single" w:sz="2" w:space="0" w:color="C8C8C8"/></w:tblBorders>
      <w:tblCellMar><w:left w:w="57" w:type="dxa"/><w:right w:w="57" w:type="dxa"/></w:tblCellMar>
    </w:tblPr>
    <w:tblStylePr w:type="firstRow">
      <w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="6" w:space="0" w:color="14365C"/></w:tcBorders><w:shd w:val="clear" w:color="auto" w:fill="EEF2F6"/></w:tcPr>
    </w:tblStylePr>
  </w:style>
</w:styles>
